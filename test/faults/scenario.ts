import { deployError } from "../../lib/devices/base/job";
import { MISHAPS, type PumpSetup } from "./plant";
import { Random } from "./random";
import { Rig, type Setup } from "./rig";
import { Tally } from "./tally";
import { WIRE_NAMES } from "./wires";
import { Workload, type PumpClient } from "./workload";

const STROKES_PER_SEED = 200;
/** Of the strokes with a probe, which a clog at a random time would seldom meet. */
const CLOGGED_SHARE = 0.4;

const EVENTS = {
  ...MISHAPS,
  unplug: 2,
  "silent gateway": 1,
  stop: 2,
  halt: 2,
  "node redeploy": 2,
  "device redeploy": 2,
  "bus redeploy": 2,
};

function pumpSetup(random: Random): PumpSetup {
  const capacity = random.pick([50, 250, 1000, 5000]);
  return {
    capacity,
    correction: random.pick([0, 0, -0.2, 0.2, random.between(-0.2, 0.2)]),
    residualUl: random.pick([0, 0.03 * capacity]),
    trailingAirGap: random.pick([0, 1, 18]),
    startDelayMs: random.pick([0, 0, random.spread(1, 240)]),
  };
}

/** Each seed leaves some faults out and turns others up, since a mix of everything hides the rare sequences. */
function setupOf(seed: number, random: Random): Setup {
  const rate = (): number => random.pick([0, 0.01, 0.05, 0.15]);
  return {
    wire: WIRE_NAMES[seed % WIRE_NAMES.length],
    gateway: random.chance(0.3),
    timeoutMs: random.pick([20, 50, 200, 200, 500]),
    retries: random.pick([0, 2, 2, 5]),
    faults: { lose: rate(), damage: rate() / 2, delay: rate(), split: rate(), noise: rate() },
    pumps: Array.from({ length: random.pick([1, 1, 2, 3]) }, () => pumpSetup(random)),
  };
}

function disturb({ host, plant, port, tally, note }: Rig, index: number, random: Random): void {
  const event = random.weighted({ ...EVENTS, ...(!port.failsSilently && { "silent gateway": 0 }) });
  tally.count("events", event);
  note?.(`EVENT ${event} (pump ${index + 1})`);
  switch (event) {
    case "unplug":
      return port.unplug(random.spread(1, 3000));
    case "silent gateway":
      return port.goSilent();
    case "stop":
    case "halt":
      return host.stop(index, event === "halt");
    case "node redeploy":
      return random.pick([...host.jobs])?.cancel(deployError());
    case "device redeploy":
      return host.redeployPump(index);
    case "bus redeploy":
      return host.redeployBus();
    default:
      return plant.suffer(event, plant.pumps[index].unit);
  }
}

/** Everything in the run follows from the seed. `print` gets each frame, move, event and outcome. */
export function runSeed(seed: number, print?: (line: string) => void): Promise<Tally> {
  const random = new Random(seed);
  const setup = setupOf(seed, random);
  const eventsPerStroke = random.pick([0, 0.02, 0.05, 0.2]);
  print?.(JSON.stringify({ seed, ...setup, eventsPerStroke }));
  const rig = new Rig(setup, random, print);
  let strokes = 0;

  const flows = setup.pumps.map((_, index) => {
    const client = rig.host.client(index);
    const send: PumpClient["send"] = (order) => {
      strokes++;
      if (random.chance(eventsPerStroke)) rig.clock.after(random.spread(2, 1000), () => disturb(rig, index, random));
      if (order.probe && random.chance(CLOGGED_SHARE)) rig.plant.suffer("clog", rig.plant.pumps[index].unit);
      return client.send(order);
    };
    return new Workload({ ...client, send }, rig.clock, random).runUntil(() => strokes >= STROKES_PER_SEED);
  });
  return rig.finish(Promise.all(flows));
}

/** Runs seed after seed. */
export async function runSeeds(firstSeed: number, isDone: (total: Tally) => boolean): Promise<Tally> {
  const total = new Tally();
  for (let seed = firstSeed; !isDone(total); seed++) {
    total.add(await runSeed(seed), `seed ${seed}`);
    total.count("totals", "seeds");
  }
  return total;
}
