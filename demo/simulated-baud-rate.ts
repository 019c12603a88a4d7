import { execFileSync } from "node:child_process";
import { constants, openSync } from "node:fs";

/** Gives a function that reads the baud rate which a client has set on a pseudo-terminal. Node has no call for it. */
export function baudRateReader(path: string): () => number {
  const terminal = openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
  return () => Number(execFileSync("stty", ["speed"], { stdio: [terminal, "pipe", "inherit"], encoding: "utf8" }));
}
