import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";

export const HOST = "127.0.0.1";

export class PortTaken extends Error {
  constructor(port: number, variable: string) {
    super(`Port ${port} is taken. End the program that uses it, or set ${variable} to another port (0 picks one).`);
  }
}

/** The port that an environment variable names, if it is set. */
export function portFrom(variable: string): number | undefined {
  const text = process.env[variable]?.trim();
  if (!text) return undefined;
  if (!/^\d+$/.test(text) || Number(text) > 65535) {
    throw new Error(`${variable} must be a port number from 0 to 65535, not "${text}".`);
  }
  return Number(text);
}

/** Listens on loopback and gives the port. `variable` is how the user would choose another. */
export async function listen(server: Server, port: number, variable: string): Promise<number> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    // Windows says EACCES for a port that is reserved or held exclusively.
    const { code } = error as NodeJS.ErrnoException;
    throw code === "EADDRINUSE" || code === "EACCES" ? new PortTaken(port, variable) : error;
  }
  return (server.address() as AddressInfo).port;
}
