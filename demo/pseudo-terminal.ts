import { spawn } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { messageOf } from "../lib/errors";
import { HOST } from "./listen";

/** Makes `path` a serial port that is wired to a loopback port, until this process ends. */
export async function makePseudoTerminal(path: string, port: number): Promise<void> {
  const socat = spawn("socat", ["-d", "-d", "pty,raw,echo=0", `tcp:${HOST}:${port},nodelay`], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.once("exit", () => socat.kill());
  const terminal = await new Promise<string>((resolve, reject) => {
    let log = "";
    socat.stderr.on("data", (text: Buffer) => {
      log += text.toString();
      const made = /PTY is (\S+)[^]*starting data transfer/.exec(log)?.[1];
      if (made) resolve(made);
    });
    socat.on("error", () => reject(new Error("--pty needs the program socat. Install it, or use the TCP port.")));
    socat.on("close", () => reject(new Error(`socat could not make a pseudo-terminal:\n${log}`)));
  });
  // socat could make the link itself, but would replace any file of that name.
  try {
    symlinkSync(terminal, path);
  } catch (error) {
    throw new Error(`--pty needs a free path in a folder that you can write to (${messageOf(error)}).`, {
      cause: error,
    });
  }
  process.once("exit", () => rmSync(path, { force: true }));
}
