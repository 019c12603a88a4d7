import { until } from "../../scripts/harness/system";
import { startProgram } from "./program";

export const SIMULATE = ["--require", "tsx/cjs", "demo/simulate.ts"];

/**
 * The simulator on RS-485. With `factory`, a pump and a probe board are both at address 1. With `pty` the devices
 * are on that serial port too, and with `baudRate` they are silent there at any other rate.
 */
export function startServedSimulator({ factory = false, pty = undefined, baudRate = undefined, devices = [] } = {}) {
  const args = [factory && ["--factory"], pty && ["--pty", pty], baudRate && ["--baud", String(baudRate)]];
  return startSimulateCommand(...args.filter(Boolean).flat(), ...devices);
}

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
