import { setTimeout as delay } from "node:timers/promises";
import type { Row } from "../bench";
import type { DeviceSpec } from "../devices/device-process";
import { roundByRound, spread } from "../figures";
import { deviceId, driven } from "../flows";
import type { Rig } from "../rig";
import { isAtRest, PROBE, READ_PRESSURE } from "./probe";

const NODE_VERSIONS = [24, 26];
const SETTLE_MS = 3000;
const WINDOW_MS = 3000;
const DEVICES: DeviceSpec[] = [PROBE, { ...PROBE, name: "can-probe", bus: "can" }];

async function percentsOfCore(rig: Rig, windows: number): Promise<number[]> {
  const percents: number[] = [];
  let before = await rig.call("usage");
  while (percents.length < windows) {
    await delay(WINDOW_MS);
    const after = await rig.call("usage");
    percents.push((100 * (after.cpuMs - before.cpuMs)) / (after.atMs - before.atMs));
    before = after;
  }
  return percents;
}

export const idle: Row = {
  name: "idle",
  async measure(bench) {
    const flow = driven(DEVICES.map(({ name }) => [{ ...READ_PRESSURE, device: deviceId(name) }]));
    const readEachBus = { messages: DEVICES.map((_, port) => ({ port, payload: "read" })), count: DEVICES.length };
    const pairs: { ours: Rig; bare: Rig }[] = [];
    for (const node of NODE_VERSIONS) {
      const stack = { node, nodeRed: 5 } as const;
      const ours = await bench.ours(`Node ${node}`, { devices: DEVICES, baudRate: 115200 }, flow, { stack });
      await ours.measure(readEachBus, isAtRest);
      pairs.push({ ours, bare: await bench.bare(`Bare, Node ${node}`, stack) });
    }
    await delay(SETTLE_MS);
    await bench.warmedUp();
    const windows = bench.roundCount(3);
    return Promise.all(
      pairs.map(async ({ ours, bare }) => {
        const [used, usedBare] = await Promise.all([percentsOfCore(ours, windows), percentsOfCore(bare, windows)]);
        await ours.measure(readEachBus, isAtRest);
        const extra = roundByRound(used, usedBare, (a, b) => a - b);
        return {
          work: `Share of a core when idle, on ${ours.label}`,
          ours: spread(extra, 2, "% more"),
          others: `Node-RED alone: ${spread(usedBare, 2, "%")}`,
        };
      }),
    );
  },
};
