import type { Row } from "../bench";
import { spread } from "../figures";
import { deviceId, driven } from "../flows";
import type { Rig } from "../rig";
import { isAtRest, PROBE, READ_PRESSURE, TRIGGER } from "./probe";

const EVERY_MS = 50;
const WINDOW = 100;
const DEAD = "dead";
const POLLER = "poller";

/** One of each dialect, since the bus may wait differently for them. */
const VICTIMS = [
  { label: "pump", model: "ESM1000UL", command: "get-volume" },
  { label: "meter", model: "temp-meter", command: "get-p" },
];

/** How many of each 100 readings were on time, from the moment that the other device dies. */
async function onTimeCounts(rig: Rig, windows: number): Promise<number[]> {
  const plan = { messages: TRIGGER, everyMs: EVERY_MS, count: windows * WINDOW, records: true };
  await rig.devices.report({ silence: DEAD });
  const [polled, { records }] = await Promise.all([
    rig.call("drive", { driver: POLLER, plan }),
    rig.measure(plan, isAtRest),
  ]);
  if (polled.records.some(({ failed }) => !failed)) throw rig.failure("the dead device gave a reading.");
  return Array.from(
    { length: windows },
    (_, window) => records.slice(window * WINDOW, (window + 1) * WINDOW).filter(({ ms }) => ms < EVERY_MS).length,
  );
}

export const dead: Row = {
  name: "dead",
  async measure(bench) {
    const rigs: Rig[] = [];
    for (const { label, model, command } of VICTIMS) {
      const poller = driven([[{ type: "lh-command", device: deviceId(DEAD), command }]], POLLER);
      const devices = [PROBE, { name: DEAD, model, address: 1 }];
      const rig = await bench.ours(label, { devices, baudRate: 115200 }, [...driven([[READ_PRESSURE]]), ...poller]);
      await rig.measure({ messages: TRIGGER, count: WINDOW }, isAtRest);
      await rig.measure({ messages: TRIGGER, count: 1 }, (payload) => payload !== "", POLLER);
      rigs.push(rig);
    }
    await bench.warmedUp();
    // Side by side: both lines are mostly idle.
    return Promise.all(
      rigs.map(async (rig) => {
        const [first, ...later] = await onTimeCounts(rig, 1 + bench.roundCount(3));
        return {
          work: `Readings on time beside a dead ${rig.label}, of 100`,
          ours: `${spread(later, 0)}, and ${first} as it dies`,
        };
      }),
    );
  },
};
