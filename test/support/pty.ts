import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { hasEnded, stopProcess, temporaryFolder, until } from "../../scripts/harness/system";

/** A serial adapter played by socat. Its paths are symlinks that stay the same after replugging. */
export interface Pty {
  /** The port that a bus node opens. */
  readonly path: string;
  /** The port vanishes, and whoever holds it gets a hang-up. Call it at the end of a test, too. */
  unplug(): Promise<void>;
  replug(): Promise<void>;
}

export interface PtyPair extends Pty {
  /** The other end of the wire, for the program that plays the devices. */
  readonly farPath: string;
}

function terminal(path: string): string {
  return `pty,raw,echo=0,link=${path}`;
}

async function plugIn(path: string, farEnd: string): Promise<Pty> {
  let socat: ChildProcess;
  const unplug = (): Promise<void> => stopProcess(socat);
  const replug = async (): Promise<void> => {
    let log = "";
    socat = spawn("socat", ["-d", "-d", terminal(path), farEnd], { stdio: ["ignore", "ignore", "pipe"] });
    socat.on("error", (error) => (log += error.message));
    socat.stderr?.on("data", (text) => (log += text));
    await until("socat", () => log.includes("starting data transfer loop") || hasEnded(socat));
    if (hasEnded(socat)) throw new Error(`socat ended: ${log}`);
  };
  await replug();
  return { path, unplug, replug };
}

/** Two pseudo-terminals joined like a null-modem cable. Unplugging takes both away. */
export async function createPtyPair(): Promise<PtyPair> {
  const folder = temporaryFolder("pty");
  const farPath = join(folder, "far");
  return { ...(await plugIn(join(folder, "near"), terminal(farPath))), farPath };
}

/** A pseudo-terminal wired to a server on a loopback port, which keeps its state while the adapter is unplugged. */
export function createPtyTo(port: number): Promise<Pty> {
  return plugIn(join(temporaryFolder("pty"), "near"), `tcp:127.0.0.1:${port},nodelay`);
}
