import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { LOSS_CASES, measureLoss, REQUIRED_SHARE } from "./loss";
import { catchMutant, MUTANTS, withMutant, type MutantName } from "./mutants";
import { wholeOption } from "./options";
import { tallyInProcesses } from "./parallel";
import { runRunsCli } from "./runs/cli";
import { runSeed, runSeeds } from "./scenario";
import type { Tally } from "./tally";

const USAGE = `npm run faults -- [--strokes N] [--seed FIRST] [--mutant NAME]   random faults, seed after seed
                  [--processes N]
npm run faults -- --replay SEED [--mutant NAME]                  one seed, with every frame
npm run faults -- --loss [--strokes N] [--seed N]                success rates at 10% loss
npm run faults -- --mutants                                      how soon each mutant is caught
npm run faults -- --runs …                                       worklist runs
Mutants: ${Object.keys(MUTANTS).join(", ")}`;

const PROGRESS_STROKES = 100_000;
const ENOUGH_VIOLATIONS = Number(process.env.FAULTS_ENOUGH_VIOLATIONS ?? 20);

/** One process's share: every `step`th seed. */
async function simulateShare(strokes: number, seed: number, step: number): Promise<Tally> {
  let nextProgress = PROGRESS_STROKES;
  let isInterrupted = false;
  process.once("SIGINT", () => (isInterrupted = true));
  // Stack traces take a twentieth of the time. A replay has them.
  Error.stackTraceLimit = 0;
  let told = 0;
  const isDone = (sofar: Tally): boolean => {
    for (const { rule, detail } of sofar.violations.slice(told)) console.error(`${rule}: ${detail}`);
    told = sofar.violations.length;
    if (sofar.strokes >= nextProgress) {
      console.error(`from seed ${seed}: ${sofar.strokes} strokes, ${sofar.violations.length} violations`);
      nextProgress += PROGRESS_STROKES;
    }
    return isInterrupted || sofar.strokes >= strokes || sofar.violations.length >= ENOUGH_VIOLATIONS;
  };
  const total = await runSeeds(seed, isDone, step);
  const { user, system } = process.cpuUsage();
  total.count("totals", "processor seconds", Math.round((user + system) / 1e6));
  return total;
}

async function simulate(strokes: number, seed: number, processes: number, mutant?: string): Promise<boolean> {
  const mutantOption = mutant ? ["--mutant", mutant] : [];
  const shares = Array.from({ length: processes }, (_, index) => [
    ...`--strokes ${Math.ceil(strokes / processes)} --seed ${seed + index} --step ${processes}`.split(" "),
    ...mutantOption,
  ]);
  // Ctrl-C reaches the other processes too, and they then send what they have.
  process.once("SIGINT", () => undefined);
  const total = await (processes > 1 ? tallyInProcesses(__filename, shares) : simulateShare(strokes, seed, 1));
  console.log(`${total.describe()}\nelapsed: ${Math.round(process.uptime())} s`);
  const failing = /^seed (\d+)/.exec(total.violations[0]?.detail ?? "")?.[1];
  if (failing) console.log(["Replay: npm run faults -- --replay", failing, ...mutantOption].join(" "));
  return total.violations.length === 0 && total.strokes >= strokes;
}

async function mutantTable(): Promise<boolean> {
  let passed = true;
  for (const name of Object.keys(MUTANTS) as MutantName[]) {
    const { violation, strokes } = await catchMutant(name);
    console.log(`${name}: ${violation ? `caught as "${violation.rule}"` : "NOT CAUGHT"} within ${strokes} strokes`);
    passed &&= violation !== undefined;
  }
  return passed;
}

async function replay(seed: number): Promise<boolean> {
  const tally = await runSeed(seed, console.log);
  console.log(tally.describe());
  return tally.violations.length === 0;
}

async function lossTable(strokes: number, seed: number): Promise<boolean> {
  const rows: Record<string, Record<string, string>> = {};
  const worst: Record<string, { share: number; violations: number }> = {};
  for (const [index, lossCase] of LOSS_CASES.entries()) {
    const { wire, timeoutMs, retries, largestUl, correction } = lossCase;
    const { sent, succeeded, violations } = await measureLoss(lossCase, strokes, seed + index);
    const label = `${timeoutMs} ms, ${retries} retries, up to ${largestUl} µL, table ${correction * 100}%`;
    (rows[label] ??= {})[wire] = `${((100 * succeeded) / sent).toFixed(2)}%`;
    for (const { rule, detail } of violations) console.log(`${label}, ${wire}: ${rule}: ${detail}`);
    const ofWire = (worst[wire] ??= { share: 1, violations: 0 });
    ofWire.share = Math.min(ofWire.share, succeeded / sent);
    ofWire.violations += violations.length;
  }
  console.table(rows);
  for (const [wire, { share, violations }] of Object.entries(worst)) {
    console.log(`${wire}: ${(100 * share).toFixed(2)}% in the worst case, ${violations} violations`);
  }
  return Object.values(worst).every(({ share, violations }) => share >= REQUIRED_SHARE && violations === 0);
}

async function main(): Promise<boolean> {
  const args = process.argv.slice(2);
  if (args.includes("--runs")) return runRunsCli(args.filter((arg) => arg !== "--runs"));
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const { values } = parseArgs({
    options: {
      strokes: text,
      seed: text,
      replay: text,
      mutant: text,
      processes: text,
      step: text,
      loss: flag,
      mutants: flag,
    },
  });
  const { mutant, loss } = values;
  if (mutant !== undefined && !Object.hasOwn(MUTANTS, mutant)) throw new Error(`There is no mutant "${mutant}".`);
  const seed = wholeOption(values, "seed") ?? 1;
  const replayed = wholeOption(values, "replay");
  const strokes = wholeOption(values, "strokes") ?? (loss ? 5000 : 1_000_000);
  const processes = wholeOption(values, "processes") ?? Math.min(2, availableParallelism());
  const step = wholeOption(values, "step");
  const work = async (): Promise<boolean> => {
    if (values.mutants) return mutantTable();
    if (step !== undefined && process.send) return process.send(await simulateShare(strokes, seed, step));
    if (replayed !== undefined) return replay(replayed);
    return loss ? lossTable(strokes, seed) : simulate(strokes, seed, processes, mutant);
  };
  return mutant === undefined ? work() : withMutant(mutant as MutantName, work);
}

main().then(
  (passed) => (process.exitCode = passed ? 0 : 1),
  (error) => {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exitCode = 2;
  },
);
