import { lookup } from "node:dns/promises";
import { isIPv6, SocketAddress } from "node:net";
import { LhError } from "../errors";
import { texts } from "./texts";

export interface GatewayAddress {
  host: string;
  port: number;
}

const HOST_AND_PORT = /^(?:\[(?<ipv6>[^\]]+)\]|(?<name>[^\s:/\\@[\],]+))(?::(?<port>\d+))?$/;
const DOTTED_NUMBERS = /^\d{1,3}(\.\d{1,3}){3}$/;
const LARGEST_PORT = 65535;
/** A server that listens on every address answers on all of these. */
const THIS_COMPUTER = ["::1", "::", "0.0.0.0"];

/** Reads a host as people type it: also `[::1]`, `host:4001` or `tcp://host:4001`. */
export function readGatewayAddress(typed: string, givenPort: number | undefined): GatewayAddress {
  const { host, port = givenPort } = splitHost(typed);
  if (port === undefined) throw new LhError("CONFIG", texts.noTcpPort());
  if (givenPort !== undefined && port !== givenPort) {
    throw new LhError("CONFIG", texts.twoTcpPorts({ typed, inHost: port, port: givenPort }));
  }
  return { host, port };
}

function splitHost(typed: string): { host: string; port?: number } {
  // NFKC turns the full-width digits and colon of a Chinese keyboard into plain ones.
  const text = typed
    .normalize("NFKC")
    .trim()
    .replace(/^tcp:\/\/(.+?)\/?$/i, "$1");
  if (text === "" || isIPv6(text)) return { host: text };
  const { ipv6, name, port } = HOST_AND_PORT.exec(text)?.groups ?? {};
  const host = ipv6 !== undefined && isIPv6(ipv6) ? ipv6 : name;
  if (host === undefined || Number(port) < 1 || Number(port) > LARGEST_PORT) {
    throw new LhError("CONFIG", texts.notAHost({ typed }));
  }
  return {
    // A gateway's display pads its address with zeros, and the system would read 010 as octal: another host.
    host: DOTTED_NUMBERS.test(host) ? host.split(".").map(Number).join(".") : host,
    port: port === undefined ? undefined : Number(port),
  };
}

export function formatGatewayAddress({ host, port }: GatewayAddress): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Every IP address that the host stands for, each in one spelling. */
export async function resolveHost(host: string): Promise<string[]> {
  const found = await lookup(host, { all: true });
  return [...new Set(found.map(({ address }) => oneSpelling(address)))];
}

function oneSpelling(address: string): string {
  const plain = isIPv6(address)
    ? new SocketAddress({ address, family: "ipv6" }).address.replace(/^::ffff:(?=\d+\.)/, "")
    : address;
  return THIS_COMPUTER.includes(plain) ? "127.0.0.1" : plain;
}
