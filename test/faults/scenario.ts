import { sleep } from "../../lib/clock";
import { deployError } from "../../lib/devices/base/job";
import { HeaterWorkload } from "./heater-workload";
import { MISHAPS, type PumpSetup } from "./plant";
import { HEATER_MISHAPS } from "./plant-heater";
import { Random } from "./random";
import { AFTERMATH_MS, Rig, type Setup } from "./rig";
import { Tally } from "./tally";
import { WIRE_NAMES } from "./wires";
import { speedsFor, Workload, type PumpClient } from "./workload";

const STROKES_PER_SEED = 200;
/** Of the strokes with a probe, which a clog at a random time would seldom meet. */
const CLOGGED_SHARE = 0.4;

const PROBE_RESTART_SHARE = 0.1;
const HEATER_ROUNDS = 8;
const HEATER_MISHAP_SHARE = 0.3;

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
    residualUl: random.pick([0, 0, 0.03 * capacity, 0.03 * capacity, -1]),
    trailingAirGap: random.pick([0, 1, 18]),
    startDelayMs: random.pick([0, 0, random.spread(1, 240)]),
    misbehaves: random.pick([0, 0, 0.02, 0.1]),
  };
}

/** Each seed leaves some faults out and turns others up, since a mix of everything hides the rare sequences. */
function setupOf(seed: number, random: Random): Setup {
  const rate = (): number => random.pick([0, 0.01, 0.05, 0.15]);
  const wire = WIRE_NAMES[seed % WIRE_NAMES.length];
  return {
    wire,
    hasMeter: wire !== "can" && random.chance(0.5),
    gateway: random.chance(0.3),
    timeoutMs: random.pick([20, 50, 200, 200, 500]),
    retries: random.pick([0, 2, 2, 5]),
    faults: { lose: rate(), damage: rate() / 2, delay: rate(), split: rate(), noise: rate() },
    pumps: Array.from({ length: random.pick([1, 1, 2, 3]) }, () => pumpSetup(random)),
  };
}

function disturb({ host, plant, port, tally, note }: Rig, index: number, random: Random): void {
  if (!host.isUp) return;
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
      return random.pick([...host.process.jobs])?.cancel(deployError());
    case "device redeploy":
      return host.process.redeployPump(index);
    case "bus redeploy":
      return host.process.redeployBus();
    default:
      return plant.suffer(event, plant.pumps[index].unit);
  }
}

/** Kills the host soon: at a time, or right after one of its next frames and records. */
function scheduleKill({ host, plant, clock, tally }: Rig, random: Random): void {
  const event = random.weighted({ "host killed": 5, "host's power cut": 4, "power cut of host and pumps": 1 });
  const kill = (): void => {
    if (!host.isUp) return;
    tally.count("events", event);
    host.kill(event !== "host killed");
    if (event === "power cut of host and pumps") for (const { unit } of plant.pumps) plant.suffer("power cut", unit);
  };
  if (random.chance(0.5)) clock.after(random.spread(1, 1000), kill);
  else host.afterWrites(random.whole(1, 16), kill);
}

function heat({ host, plant, clock, tally, note }: Rig, index: number, random: Random): Promise<void> {
  const heater = plant.heaters[index];
  const suffer = (): void => {
    const mishap = random.weighted(HEATER_MISHAPS);
    tally.count("events", mishap);
    note?.(`EVENT ${mishap} (${heater.log.name})`);
    heater.suffer(mishap, random);
  };
  const send = (order) => {
    if ((order.wait || order.action !== "target") && random.chance(HEATER_MISHAP_SHARE)) {
      clock.after(random.between(0, 5000), suffer);
    }
    return host.heat(index, order);
  };
  return new HeaterWorkload(send, clock, random).run(HEATER_ROUNDS);
}

/** On a line that has calmed down, a stroke with its own speed is killed. No message follows the restart. */
async function killAndLeaveAlone(rig: Rig, { faults, pumps }: Setup, random: Random): Promise<void> {
  const { host, clock, port } = rig;
  host.afterWrites(0, () => undefined);
  Object.assign(faults, { lose: 0, damage: 0, delay: 0 });
  for (const pump of pumps) pump.misbehaves = 0;
  await sleep(clock, AFTERMATH_MS);
  port.unplug(1);
  await sleep(clock, AFTERMATH_MS);
  const { send, capacity } = host.client(0);
  await send({ stroke: { name: "home" } });
  host.afterWrites(random.whole(4, 16), () => host.kill(false));
  await send({ stroke: { name: "aspirate", value: capacity / 2 }, speed: speedsFor(capacity)[0] });
  host.kill(false);
  await sleep(clock, AFTERMATH_MS);
  rig.checkSpeeds();
  rig.tally.count("checks", "restarts with no message after them");
}

/** Everything in the run follows from the seed. `print` gets each frame, move, event and outcome. */
export function runSeed(seed: number, print?: (line: string) => void): Promise<Tally> {
  const random = new Random(seed);
  const setup = setupOf(seed, random);
  const eventsPerStroke = random.pick([0, 0.02, 0.05, 0.2]);
  const killsPerStroke = random.pick([0, 0.01, 0.03, 0.1]);
  const idShare = random.pick([0, 0.3, 0.7, 1]);
  const heats = random.chance(0.3);
  print?.(JSON.stringify({ seed, ...setup, eventsPerStroke, killsPerStroke, idShare, heats }));
  const rig = new Rig(setup, random, print);
  let strokes = 0;

  const flows = setup.pumps.map((_, index) => {
    const client = rig.host.client(index);
    const send: PumpClient["send"] = (order) => {
      strokes++;
      if (random.chance(eventsPerStroke)) rig.clock.after(random.spread(2, 1000), () => disturb(rig, index, random));
      if (random.chance(killsPerStroke)) scheduleKill(rig, random);
      const { unit } = rig.plant.pumps[index];
      if (order.probe && random.chance(CLOGGED_SHARE)) rig.plant.suffer("clog", unit);
      if (order.probe && random.chance(PROBE_RESTART_SHARE)) {
        rig.tally.count("events", "probe restart");
        rig.clock.after(random.spread(10, 300), () => rig.plant.suffer("probe restart", unit));
      }
      return client.send(order);
    };
    return new Workload({ ...client, send }, rig.clock, random, idShare).runUntil(() => strokes >= STROKES_PER_SEED);
  });
  if (heats) flows.push(...rig.plant.heaters.map((_, index) => heat(rig, index, random)));
  return rig.finish(Promise.all(flows).then(() => killsPerStroke > 0 && killAndLeaveAlone(rig, setup, random)));
}

/** Runs seed after seed, or every `step`th. */
export async function runSeeds(firstSeed: number, isDone: (total: Tally) => boolean, step = 1): Promise<Tally> {
  const total = new Tally();
  for (let seed = firstSeed; !isDone(total); seed += step) {
    total.add(await runSeed(seed), `seed ${seed}`);
    total.count("totals", "seeds");
  }
  return total;
}
