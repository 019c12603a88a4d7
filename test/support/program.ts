import { spawn } from "node:child_process";
import { join } from "node:path";
import { hasEnded, PYTHON, stopProcess, until } from "../../scripts/harness/system";
import { ROOT } from "../../scripts/root";

/** Starts a program that runs until it is stopped, and waits until its output matches `ready`. */
export async function startProgram(program: string, args: string[], ready: RegExp) {
  const child = spawn(program, args, { cwd: ROOT });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const stop = () => stopProcess(child);
  const waitFor = (pattern: RegExp) =>
    until(
      () => `${pattern} from ${program}:\n${output}`,
      () => {
        const match = pattern.exec(output);
        if (!match && hasEnded(child)) throw new Error(`${program} ended:\n${output}`);
        return match;
      },
      60_000,
    );
  const match = await waitFor(ready).catch(async (error) => {
    await stop();
    throw error;
  });
  return {
    match,
    lines: () => output.trim().split("\n"),
    type: (line: string) => child.stdin.write(`${line}\n`),
    waitFor,
    stop,
  };
}

/** One of test/system/peers: a program built on someone else's library, at the far end of a wire. */
export function startPeer(script: string, ...args: string[]) {
  return startProgram(PYTHON, [join(ROOT, "test/system/peers", script), ...args], /^ready$/m);
}
