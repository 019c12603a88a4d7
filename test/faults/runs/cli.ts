import { parseArgs } from "node:util";
import { wholeOption } from "../options";
import { tallyInProcesses } from "../parallel";
import type { Tally } from "../tally";
import { RUN_MUTANTS, withRunMutant, type RunMutantName } from "./mutants";
import { simulateRun, simulateRuns } from "./scenario";

const PROGRESS_RUNS = 100;
const ENOUGH_VIOLATIONS = 20;

async function simulateShare(count: number, seed: number): Promise<Tally> {
  Error.stackTraceLimit = 0;
  const total = await simulateRuns(seed, ({ violations }, runs) => {
    const isRound = runs > 0 && runs % PROGRESS_RUNS === 0;
    if (isRound) console.error(`from seed ${seed}: ${runs} runs, ${violations.length} violations`);
    return runs >= count || violations.length >= ENOUGH_VIOLATIONS;
  });
  const { user, system } = process.cpuUsage();
  total.count("totals", "processor seconds", Math.round((user + system) / 1e6));
  return total;
}

async function simulate(count: number, seed: number, processes: number, mutant?: string): Promise<boolean> {
  const startOf = (share: number): number => Math.floor((share * count) / processes);
  const shares = Array.from({ length: processes }, (_, share) => [
    ...`--runs ${startOf(share + 1) - startOf(share)} --seed ${seed + startOf(share)}`.split(" "),
    ...(mutant ? ["--mutant", mutant] : []),
  ]);
  const total = await (processes > 1 ? tallyInProcesses(process.argv[1], shares) : simulateShare(count, seed));
  if (process.send) return process.send(total, () => process.disconnect());
  console.log(`${total.describe()}\nelapsed: ${Math.round(process.uptime())} s`);
  if (total.violations.length > 0) console.log("Replay one with: npm run faults -- --runs --replay SEED");
  return total.violations.length === 0;
}

async function replay(seed: number): Promise<boolean> {
  const tally = await simulateRun(seed, { print: console.log });
  console.log(tally.describe());
  return tally.violations.length === 0;
}

/**
 * Takes `[N] [--seed FIRST] [--processes N] [--mutant NAME]`, or `--replay SEED` for one run with every frame.
 * Gives true where no promise was broken.
 */
export async function runRunsCli(args: string[]): Promise<boolean> {
  const text = { type: "string" } as const;
  const options = { processes: text, seed: text, replay: text, mutant: text } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const { mutant } = values;
  if (mutant !== undefined && !Object.hasOwn(RUN_MUTANTS, mutant))
    throw new Error(`There is no mutant "${mutant}". Runs have ${Object.keys(RUN_MUTANTS).join(", ")}.`);
  const count = wholeOption({ runs: positionals[0] }, "runs") ?? 1000;
  const processes = Math.min(count, wholeOption(values, "processes") ?? 1);
  const [seed = 1, replayed] = [wholeOption(values, "seed"), wholeOption(values, "replay")];
  const work = (): Promise<boolean> =>
    replayed === undefined ? simulate(count, seed, processes, mutant) : replay(replayed);
  return mutant === undefined ? work() : withRunMutant(mutant as RunMutantName, work);
}
