import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { firstLineOf, LinkFault } from "./link";
import { texts } from "./texts";

export interface RawFrame {
  id: number;
  data: Buffer;
  ext?: boolean;
  rtr?: boolean;
  err?: boolean;
}

/** The part of the optional `socketcan` package that we use, written out so that we compile without it. */
export interface RawChannel {
  addListener(event: "onMessage", listener: (frame: RawFrame) => void): void;
  addListener(event: "onStopped", listener: () => void): void;
  start(): void;
  stop(): void;
  /** Negative when the frame was not taken. */
  send(frame: RawFrame): number;
}

export interface SocketcanPackage {
  createRawChannelWithOptions(name: string, options: { non_block_send: boolean }): RawChannel;
}

/** What the link needs from the computer. */
export interface SocketcanHost {
  load(): SocketcanPackage;
  /** A file of /sys/class/net/NAME, or undefined. */
  attribute(name: string, file: "type" | "flags" | "operstate"): string | undefined;
}

export const thisComputer: SocketcanHost = {
  load: () => createRequire(__filename)("socketcan") as SocketcanPackage,
  attribute(name, file) {
    try {
      return readFileSync(`/sys/class/net/${name}/${file}`, "utf8").trim();
    } catch {
      return undefined;
    }
  },
};

/** The package would cut a longer name short. */
const INTERFACE_NAME = /^[^\s/]{1,15}$/;
const ARPHRD_CAN = "280";
const IFF_UP = 1;

export function loadSocketcan(host: SocketcanHost): SocketcanPackage {
  try {
    return host.load();
  } catch (error) {
    throw new LinkFault("install socketcan", texts.noSocketcan({ cause: firstLineOf(error) }));
  }
}

/** The package gives no cause for a failure, and opens an interface that is down, so we ask the kernel. */
export function interfaceFault(host: SocketcanHost, name: string): LinkFault | undefined {
  if (!INTERFACE_NAME.test(name) || host.attribute(name, "type") !== ARPHRD_CAN) {
    return new LinkFault("no CAN interface", texts.noInterface({ name }));
  }
  if (!(Number(host.attribute(name, "flags")) & IFF_UP)) {
    return new LinkFault("CAN down: ip link", texts.interfaceDown({ name }));
  }
  if (host.attribute(name, "operstate") === "down") {
    return new LinkFault("CAN down: ip link", texts.busOff({ name }));
  }
  return undefined;
}
