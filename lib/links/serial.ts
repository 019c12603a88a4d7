import { realpathSync } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { textOfError } from "../errors";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { loadSerialport } from "./load-serialport";
import { LinkResources } from "./resources";
import { explainOpenFailure, notASerialPort } from "./serial-faults";
import { descriptorIo, type OpenPort, portableIo, type PortEvents } from "./serial-io";
import { settled, type Transport } from "./settle";
import { texts } from "./texts";

export interface SerialOptions {
  path: string;
  baudRate: number;
  parity: "none" | "even" | "odd";
  stopBits: 1 | 2;
  resources?: LinkResources;
  /** Reads and writes as on Windows, so that other systems can test that way too. */
  portable?: boolean;
}

/** Opening empties the driver's buffer, but a USB adapter hands over its own up to 16 ms later. */
export const SERIAL_SETTLE_MS = 20;
const OPEN_TIMEOUT_MS = 4000;

export function serialConnector(options: SerialOptions): Connector<Buffer> {
  return settled(serialTransport(options), SERIAL_SETTLE_MS);
}

export function serialTransport(options: SerialOptions): Transport<Buffer> {
  const { hangingPaths } = options.resources ?? new LinkResources();
  return {
    name: options.path,
    identity: () => portIdentity(options.path),
    async open(events) {
      const { path } = options;
      const file = process.platform === "win32" ? undefined : await stat(path).catch(() => undefined);
      if (file && !file.isCharacterDevice()) throw notASerialPort(path);
      const port = await openInTime(options, hangingPaths).catch((error) =>
        Promise.reject(explainOpenFailure(path, error)),
      );
      return attach(port, options, events);
    },
  };
}

/** serialport adds this prefix itself. */
function withoutDevicePrefix(path: string): string {
  return path.replace(/^\\\\\.\\/, "");
}

export function portIdentity(path: string, platform = process.platform): string {
  if (platform === "win32") return withoutDevicePrefix(path).toUpperCase();
  let real: string;
  try {
    real = realpathSync(path);
  } catch {
    real = resolve(path);
  }
  // macOS has two names for each port.
  return platform === "darwin" ? real.replace("/dev/cu.", "/dev/tty.") : real;
}

function openInTime({ path, baudRate, parity, stopBits }: SerialOptions, hanging: Set<string>): Promise<OpenPort> {
  return new Promise((resolve, reject) => {
    const { binding } = loadSerialport();
    const noAnswer = (): void =>
      reject(new LinkFault("link failed", texts.portDidNotOpen({ path, cause: texts.driverHangs() })));
    if (hanging.has(path)) return noAnswer();
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      hanging.add(path);
      noAnswer();
    }, OPEN_TIMEOUT_MS);
    binding
      .open({ path: withoutDevicePrefix(path), baudRate, parity, stopBits })
      .then((port) => (late ? port.close() : resolve(port)))
      .catch(reject)
      .finally(() => {
        clearTimeout(timer);
        hanging.delete(path);
      });
  });
}

function attach(port: OpenPort, { path, portable }: SerialOptions, events: LinkEvents<Buffer>): Link<Buffer> {
  const portEvents: PortEvents = {
    data: (bytes) => events.data(bytes),
    failed: (error) =>
      events.lost(new LinkFault("unplugged: replug", texts.unplugged({ path, cause: textOfError(error) }))),
    stalled: () => events.lost(new LinkFault("link failed", texts.stalledPort({ path }))),
  };
  const io =
    !portable && "poller" in port && port.fd !== null
      ? descriptorIo(port, port.fd, portEvents)
      : portableIo(port, portEvents);
  return {
    send: (bytes) => io.send(bytes),
    async close() {
      io.stop();
      try {
        // Otherwise the driver sends what it still holds, and closing waits for that.
        await port.flush();
      } finally {
        await port.close();
      }
    },
  };
}
