import { parseArgs } from "node:util";
import { wholeOption } from "../options";
import { RUN_MUTANTS, withRunMutant, type RunMutantName } from "./mutants";
import { simulateRun, simulateRuns } from "./scenario";

export const RUNS_USAGE = `npm run faults -- --runs [N] [--seed FIRST] [--mutant NAME]       N runs of 96 wells (1,000)
npm run faults -- --runs --replay SEED [--mutant NAME]           one run, with every frame
Mutants of runs: ${Object.keys(RUN_MUTANTS).join(", ")}`;

const PROGRESS_RUNS = 100;
const ENOUGH_VIOLATIONS = 20;

async function simulate(count: number, seed: number): Promise<boolean> {
  Error.stackTraceLimit = 0;
  const total = await simulateRuns(seed, ({ violations }, runs) => {
    if (runs > 0 && runs % PROGRESS_RUNS === 0) console.error(`${runs} runs, ${violations.length} violations`);
    return runs >= count || violations.length >= ENOUGH_VIOLATIONS;
  });
  const { user, system } = process.cpuUsage();
  console.log(`${total.describe()}\nprocessor time: ${Math.round((user + system) / 1e6)} s`);
  if (total.violations.length > 0) console.log("Replay one with: npm run faults -- --runs --replay SEED");
  return total.violations.length === 0;
}

async function replay(seed: number): Promise<boolean> {
  const tally = await simulateRun(seed, { print: console.log });
  console.log(tally.describe());
  return tally.violations.length === 0;
}

/** Reads the command line itself, and gives true where no promise was broken. */
export async function runRunsCli(args: string[] = process.argv.slice(2)): Promise<boolean> {
  const text = { type: "string" } as const;
  const options = { runs: { type: "boolean" }, seed: text, replay: text, mutant: text } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const { mutant } = values;
  if (mutant !== undefined && !Object.hasOwn(RUN_MUTANTS, mutant)) throw new Error(`There is no mutant "${mutant}".`);
  const count = wholeOption({ runs: positionals[0] }, "runs") ?? 1000;
  const [seed = 1, replayed] = [wholeOption(values, "seed"), wholeOption(values, "replay")];
  const work = (): Promise<boolean> => (replayed === undefined ? simulate(count, seed) : replay(replayed));
  return mutant === undefined ? work() : withRunMutant(mutant as RunMutantName, work);
}
