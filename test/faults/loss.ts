import type { Violation } from "./judge";
import { Random } from "./random";
import { Rig } from "./rig";
import { WIRE_NAMES, type WireName } from "./wires";

/** One frame in ten, be it a request, a reply or an echo. */
const FAULTS = { lose: 0.05, damage: 0.05, delay: 0, split: 0, noise: 0 };
const CAPACITY = 1000;
/** Keeps one run inside the virtual clock's hour, and the judge's lists short. */
const STROKES_PER_RUN = 500;

export const REQUIRED_SHARE = 0.999;

export interface LossCase {
  wire: WireName;
  timeoutMs: number;
  retries: number;
  largestUl: number;
  correction: number;
}

const BUSES = [
  { timeoutMs: 200, retries: 2 },
  { timeoutMs: 20, retries: 0 },
];
const DOSES = [
  { largestUl: 800, correction: 0 },
  { largestUl: 800, correction: 0.2 },
  { largestUl: 800, correction: -0.2 },
  { largestUl: 1, correction: 0 },
  { largestUl: 1, correction: 0.2 },
  { largestUl: 1, correction: -0.2 },
];

export const LOSS_CASES: LossCase[] = BUSES.flatMap((bus) =>
  DOSES.flatMap((dose) => WIRE_NAMES.map((wire) => ({ wire, ...bus, ...dose }))),
);

/** Aspirates and dispenses in turn. Only those count: the homing at the start and after a failure does not. */
export async function measureLoss({ largestUl, correction, ...bus }: LossCase, strokes: number, seed: number) {
  const random = new Random(seed);
  const pumps = [{ capacity: CAPACITY, correction, residualUl: 0, trailingAirGap: 0 }];
  const result = { sent: 0, succeeded: 0, violations: [] as Violation[] };

  while (result.sent < strokes) {
    const rig = new Rig({ ...bus, gateway: false, faults: FAULTS, pumps }, random);
    const pump = rig.host.client(0);
    const until = Math.min(strokes, result.sent + STROKES_PER_RUN);
    const dose = async (name: "aspirate" | "dispense", value: number): Promise<boolean> => {
      result.sent++;
      const succeeded = (await pump.send({ stroke: { name, value } })).code === "ok";
      if (succeeded) result.succeeded++;
      return succeeded;
    };
    const flow = async (): Promise<void> => {
      for (let isEmpty = false; result.sent < until;) {
        const volume = Math.floor(random.spread(1, largestUl + 1));
        if (!isEmpty) isEmpty = (await pump.send({ stroke: { name: "home" } })).code === "ok";
        else isEmpty = (await dose("aspirate", volume)) && (await dose("dispense", volume));
      }
    };
    result.violations.push(...(await rig.finish(flow())).violations);
    if (result.violations.length > 0) break;
  }
  return result;
}
