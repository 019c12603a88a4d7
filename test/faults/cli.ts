import { parseArgs } from "node:util";
import { LOSS_CASES, measureLoss, REQUIRED_SHARE } from "./loss";
import { MUTANTS, withMutant, type MutantName } from "./mutants";
import { wholeOption } from "./options";
import { runSeed, runSeeds } from "./scenario";

const USAGE = `npm run faults -- [--strokes N] [--seed FIRST] [--mutant NAME]   random faults, seed after seed
npm run faults -- --replay SEED [--mutant NAME]                  one seed, with every frame
npm run faults -- --loss [--strokes N] [--seed N]                success rates at 10% loss
Mutants: ${Object.keys(MUTANTS).join(", ")}`;

const PROGRESS_STROKES = 100_000;
const ENOUGH_VIOLATIONS = 20;

async function simulate(strokes: number, seed: number, mutant?: string): Promise<boolean> {
  let nextProgress = PROGRESS_STROKES;
  let isInterrupted = false;
  process.once("SIGINT", () => (isInterrupted = true));
  // Stack traces take a twentieth of the time. A replay has them.
  Error.stackTraceLimit = 0;
  const total = await runSeeds(seed, (sofar) => {
    if (sofar.strokes >= nextProgress) {
      console.error(`${sofar.strokes} strokes, ${sofar.violations.length} violations`);
      nextProgress += PROGRESS_STROKES;
    }
    return isInterrupted || sofar.strokes >= strokes || sofar.violations.length >= ENOUGH_VIOLATIONS;
  });
  const { user, system } = process.cpuUsage();
  console.log(`${total.describe()}\nprocessor time: ${Math.round((user + system) / 1e6)} s`);
  const failing = /^seed (\d+)/.exec(total.violations[0]?.detail ?? "")?.[1];
  if (failing) console.log(`Replay: npm run faults -- --replay ${failing}${mutant ? ` --mutant ${mutant}` : ""}`);
  return total.violations.length === 0 && !isInterrupted;
}

async function replay(seed: number): Promise<boolean> {
  const tally = await runSeed(seed, console.log);
  console.log(tally.describe());
  return tally.violations.length === 0;
}

async function lossTable(strokes: number, seed: number): Promise<boolean> {
  const rows: Record<string, Record<string, string>> = {};
  let passed = true;
  for (const [index, lossCase] of LOSS_CASES.entries()) {
    const { wire, timeoutMs, retries, largestUl, correction } = lossCase;
    const { sent, succeeded, violations } = await measureLoss(lossCase, strokes, seed + index);
    const label = `${timeoutMs} ms, ${retries} retries, up to ${largestUl} µL, table ${correction * 100}%`;
    (rows[label] ??= {})[wire] = `${((100 * succeeded) / sent).toFixed(2)}%`;
    for (const { rule, detail } of violations) console.log(`${label}, ${wire}: ${rule}: ${detail}`);
    passed &&= succeeded / sent >= REQUIRED_SHARE && violations.length === 0;
  }
  console.table(rows);
  return passed;
}

async function main(): Promise<boolean> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    options: { strokes: text, seed: text, replay: text, mutant: text, loss: { type: "boolean" } },
  });
  const { mutant, loss } = values;
  if (mutant !== undefined && !Object.hasOwn(MUTANTS, mutant)) throw new Error(`There is no mutant "${mutant}".`);
  const seed = wholeOption(values, "seed") ?? 1;
  const replayed = wholeOption(values, "replay");
  const strokes = wholeOption(values, "strokes") ?? (loss ? 5000 : 1_000_000);
  const work = (): Promise<boolean> => {
    if (replayed !== undefined) return replay(replayed);
    return loss ? lossTable(strokes, seed) : simulate(strokes, seed, mutant);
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
