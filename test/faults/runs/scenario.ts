import { Random } from "../random";
import { Tally } from "../tally";
import { Bench } from "./bench";
import { Events } from "./events";
import { Judge } from "./judge";
import { Operator } from "./operator";
import { setupOf } from "./setup";
import { Stage } from "./stage";
import { TransferClient } from "./transfer-client";

const TRANSFERS_BEFORE = 3;
const LONGEST_MS = 24 * 3_600_000;
const AFTERMATH_MS = 20_000;

export interface SimulationOptions {
  wells?: number;
  /** Gets each frame, move, event and outcome. */
  print?(line: string): void;
}

/** One run of 96 wells, with transfers around it. All follows from the seed. */
export async function simulateRun(seed: number, { wells = 96, print }: SimulationOptions = {}): Promise<Tally> {
  const random = new Random(seed);
  const setup = setupOf(seed, random, wells);
  print?.(JSON.stringify({ seed, ...setup }));
  const bench = new Bench(setup, random, print);
  const stage = new Stage(bench);
  const events = new Events(bench, stage);
  const judge = new Judge(bench);
  const client = new TransferClient(bench, stage, judge, events);
  const work = async (): Promise<void> => {
    for (let count = 0; count < TRANSFERS_BEFORE; count++) await client.transferOnce();
    await new Operator(bench, stage, judge, () => client.transferOnce()).finishRun();
  };
  await bench.clock.run(work(), LONGEST_MS).catch((error) => bench.violate("work never ended", error.stack));
  events.end();
  await bench.clock.advance(AFTERMATH_MS);
  bench.tally.count("totals", "runs");
  if (setup.killsAlone) bench.tally.count("totals", "runs with kills alone");
  for (const [fault, count] of Object.entries(bench.plant.line.counts)) bench.tally.count("frames", fault, count);
  return bench.tally;
}

/** Runs seed after seed. Of each only the first violation is kept, since the rest tend to follow from it. */
export async function simulateRuns(
  firstSeed: number,
  isDone: (total: Tally, runs: number) => boolean,
  options?: SimulationOptions,
): Promise<Tally> {
  const total = new Tally();
  for (let runs = 0; !isDone(total, runs); runs++) {
    const tally = await simulateRun(firstSeed + runs, options);
    tally.violations.splice(1);
    total.add(tally, `seed ${firstSeed + runs}`);
  }
  return total;
}
