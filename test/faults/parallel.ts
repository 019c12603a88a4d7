import { fork } from "node:child_process";
import { Tally } from "./tally";

/** Runs the script once for each list of arguments, side by side, and adds up the tallies that they send. */
export async function tallyInProcesses(script: string, argumentLists: string[][]): Promise<Tally> {
  const run = (list: string[]) =>
    new Promise<Tally>((resolve, reject) => {
      const child = fork(script, list).once("message", (tally) => resolve(tally as Tally));
      child.once("error", reject).once("close", (code) => reject(new Error(`A process ended with code ${code}.`)));
    });
  const total = new Tally();
  for (const tally of await Promise.all(argumentLists.map(run))) total.add(tally);
  return total;
}
