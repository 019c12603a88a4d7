import { median } from "../../lib/liquid/statistics";
import type { Row } from "../bench";
import type { JournalCost } from "../driver/journal-meter";
import { spread } from "../figures";
import { deviceId, driven } from "../flows";
import type { Measurement, Rig } from "../rig";
import { dosePairs, home, overheadsMs, PUMP, pumpRig, strokePair } from "./pump";

export type Metered = Measurement & JournalCost;

/** Adds the journal's cost to a measurement of strokes. */
export async function metered(rig: Rig, measure: () => Promise<Measurement>, isOn = true): Promise<Metered> {
  await rig.call("meterJournal", { device: deviceId(PUMP.name), isOn });
  await rig.call("journalCost");
  return { ...(await measure()), ...(await rig.call("journalCost")) };
}

export function describeFlushes(samples: Metered[]): string {
  const flushMs = samples.flatMap((sample) => sample.flushMs);
  const each = (flushMs.length / samples.flatMap(({ plungerMs }) => plungerMs).length).toFixed(2);
  return flushMs.length > 0 ? `${each} flushes a stroke, each of ${spread(flushMs, 2, " ms")}` : "no flush";
}

const BYPASSED = { isOn: false, withIds: false };
const CASES = [
  { isOn: true, withIds: false, work: "The journal's work for a stroke" },
  { isOn: true, withIds: true, work: "The journal's work for a stroke with a `commandId`" },
];

export const journal: Row = {
  name: "journal",
  async measure(bench) {
    const rig = await home(await pumpRig(bench, [PUMP], driven([strokePair()])));
    const measure = ({ isOn, withIds }: typeof BYPASSED): Promise<Metered> =>
      metered(rig, () => dosePairs(rig, 0, withIds), isOn);
    for (const warmUp of CASES) await measure(warmUp);
    const samplesOf = await bench.alternate(7, [BYPASSED, ...CASES], measure);
    const wholeMs = (of: typeof BYPASSED): number[] => samplesOf(of).flatMap(overheadsMs);
    return CASES.flatMap((each) => {
      const busyMs = samplesOf(each).map(({ busyMs, plungerMs }) => busyMs / plungerMs.length);
      if (!(median(busyMs) > 0)) throw rig.failure("the journal did no work.");
      return [
        { work: each.work, ours: `${spread(busyMs, 2, " ms")}, and ${describeFlushes(samplesOf(each))}` },
        {
          work: "That stroke's whole time beyond the plunger's",
          ours: spread(wholeMs(each), 1, " ms"),
          others: `With the journal bypassed: ${spread(wholeMs(BYPASSED), 1, " ms")}`,
        },
      ];
    });
  },
};
