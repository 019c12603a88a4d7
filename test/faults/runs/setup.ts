import type { Dose, Technique } from "../../../lib/liquid/transfer-plan";
import type { Random } from "../random";
import type { Setup } from "../rig";
import { WIRE_NAMES } from "../wires";

/** One seed's bench, list and way of pipetting. */
export interface RunSetup extends Setup {
  /** The wire is sound, and nothing goes wrong but that the host is killed. */
  killsAlone: boolean;
  eventsPerMove: number;
  hasProbe: boolean;
  technique: Partial<Technique>;
  /** The µL that must be commanded for each µL of this liquid. */
  liquidFactor: number;
  /** The µL of a typical dose. */
  typical: number;
  rows: Dose[];
}

function techniqueOf(random: Random, capacity: number, typical: number, liquidFactor: number): Partial<Technique> {
  const air = (): number => random.pick([0, 0, 0, random.whole(2, 9)]);
  const [leadingAir, trailingAir] = [air(), air()];
  const multiDispense = random.chance(0.5);
  const excess = multiDispense ? air() + air() : 0;
  const room = random.pick(multiDispense ? [1.5, 5, 12] : [1.5, 12]) * typical;
  const speed = (): number | undefined => random.pick([undefined, random.whole(capacity / 2, 2 * capacity)]);
  const liquid = {
    name: "liquid",
    aspirateSpeed: speed(),
    dispenseSpeed: speed(),
    aspirateDelay: random.pick([0, 0.05]),
    dispenseDelay: random.pick([0, 0.05]),
    correction: [0, capacity].map((volume) => ({ volume, commanded: volume * liquidFactor })),
  };
  return {
    maxLoad: Math.round(room) + leadingAir + trailingAir + excess,
    leadingAir,
    trailingAir,
    multiDispense,
    excess,
    mixCycles: multiDispense ? 0 : random.pick([0, 0, 2]),
    mixVolume: random.pick([undefined, Math.floor(typical / 3)]),
    liquid: liquidFactor !== 1 || random.chance(0.3) ? liquid : undefined,
  };
}

function rowsOf(random: Random, typical: number, wells: number): Dose[] {
  const [newSource, wash] = [random.pick([0, 0.1, 0.5]), random.pick([0, 0, 0.1])];
  let source = 1;
  return Array.from({ length: wells }, (_, index) => ({
    line: index + 2,
    volume: random.whole(Math.ceil(typical / 2), 2 * typical),
    from: `source ${random.chance(newSource) ? ++source : source}`,
    to: `${"ABCDEFGH"[index % 8]}${Math.floor(index / 8) + 1}`,
    ...(random.chance(wash) && { washBefore: true }),
    ...(wash > 0 && index === wells - 1 && { washAfter: true }),
  }));
}

/** Every fourth seed has kills alone. The wires take turns. */
export function setupOf(seed: number, random: Random, wells: number): RunSetup {
  const killsAlone = seed % 4 === 0;
  const rate = (): number => (killsAlone ? 0 : random.pick([0, 0.005, 0.02, 0.06]));
  const capacity = random.pick([250, 1000, 1000]);
  const typical = Math.round(0.03 * capacity);
  const liquidFactor = random.pick([1, 1, 0.9, 1.15]);
  const pump = {
    capacity,
    correction: random.pick([0, 0, random.between(-0.2, 0.2)]),
    residualUl: random.pick([0, 0, 0.03 * capacity]),
    trailingAirGap: 0,
    startDelayMs: random.pick([0, 0, 0, random.spread(1, 100)]),
  };
  return {
    wire: WIRE_NAMES[seed % WIRE_NAMES.length],
    gateway: random.chance(0.3),
    timeoutMs: random.pick([50, 200, 200]),
    retries: random.pick([0, 2, 2, 5]),
    faults: { lose: rate(), damage: rate() / 2, delay: rate(), split: rate(), noise: rate() },
    pumps: [pump],
    killsAlone,
    eventsPerMove: random.pick([0.03, 0.06, 0.12]),
    hasProbe: random.chance(0.5),
    technique: techniqueOf(random, capacity, typical, liquidFactor),
    liquidFactor,
    typical,
    rows: rowsOf(random, typical, wells),
  };
}
