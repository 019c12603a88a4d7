import { until } from "../../scripts/harness/system";
import { startProgram } from "./program";

export const SIMULATE = ["--require", "tsx/cjs", "demo/simulate.ts"];

/** Runs what `npm run simulate` runs, on a free port. */
export async function startSimulateCommand(...args: string[]) {
  const program = await startProgram(process.execPath, [...SIMULATE, "--port", "0", ...args], /127\.0\.0\.1:(\d+)\s/);
  return {
    ...program,
    port: Number(program.match[1]),
    /** The pumps' own list of what they did, such as "aspirate 100 µL". */
    moves: () => program.lines().flatMap((line) => / moves: (.+)/.exec(line)?.[1] ?? []),
    /** Plays an event on the first device. */
    async play(event: string) {
      const before = program.lines().length;
      program.type(event);
      await until(event, () =>
        program
          .lines()
          .slice(before)
          .some((line) => line.endsWith(`plays: ${event}`)),
      );
    },
  };
}
