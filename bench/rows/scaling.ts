import { median } from "../../lib/liquid/statistics";
import type { Bench, Row } from "../bench";
import type { Plan } from "../driver/loop";
import { ratios, spread } from "../figures";
import { driven } from "../flows";
import type { Rig } from "../rig";
import { isAtRest, PROBE } from "./probe";

const BASE = { devices: 4, count: 4000, inFlight: 80 };
const WARM_UP_MESSAGES = 20_000;

interface Load {
  rig: Rig;
  plan: Plan;
}

async function loadOf(bench: Bench, deviceCount: number): Promise<Load> {
  const devices = Array.from({ length: deviceCount }, (_, index) => ({
    ...PROBE,
    name: `probe${index + 1}`,
    address: index + 1,
    bus: "can" as const,
  }));
  const rig = await bench.ours(`${deviceCount} devices`, { devices }, driven([[{ type: "lh-read-pressure" }]]));
  const messages = devices.map(({ name }) => ({ payload: "read", device: name }));
  const plan = { messages, count: BASE.count, inFlight: BASE.inFlight };
  await rig.measure({ ...plan, count: WARM_UP_MESSAGES }, isAtRest);
  return { rig, plan };
}

async function costOf({ rig, plan }: Load): Promise<{ us: number; heapMB: number; growthMB: number }> {
  const beforeMB = (await rig.call("heapBytes")) / 1e6;
  // The first messages after a forced collection can be slower, which would weigh most on the shortest run.
  await rig.measure({ ...plan, count: BASE.count }, isAtRest);
  const { cpuMs, count } = await rig.measure(plan, isAtRest);
  const heapMB = (await rig.call("heapBytes")) / 1e6;
  return { us: (1000 * cpuMs) / count, heapMB, growthMB: heapMB - beforeMB };
}

export const scaling: Row = {
  name: "scaling",
  async measure(bench) {
    const base = await loadOf(bench, BASE.devices);
    const messages = { ...base, plan: { ...base.plan, count: 10 * BASE.count, inFlight: 10 * BASE.inFlight } };
    const devices = await loadOf(bench, 10 * BASE.devices);
    const samplesOf = await bench.alternate(3, [base, messages, devices], costOf);
    const costs = (load: Load): number[] => samplesOf(load).map(({ us }) => us);
    const heaps = (load: Load): number[] => samplesOf(load).map(({ heapMB }) => heapMB);
    const messagesCost = ratios(costs(messages), costs(base));
    const devicesCost = ratios(costs(devices), costs(base));
    const growthMB = samplesOf(messages).map((sample) => sample.growthMB);
    const devicesHeap = ratios(heaps(devices), heaps(base));
    return [
      {
        work: "CPU time of a reading, with 4 probes on CAN",
        ours: `${spread(costs(base), 0, " µs")}, with a heap of ${median(heaps(base)).toFixed(0)} MB`,
      },
      {
        work: "The same with 10 times the messages",
        ours: `${spread(messagesCost, 2, " times")}, and the heap grows by ${spread(growthMB, 2, " MB")}`,
      },
      {
        work: "The same with 10 times the probes",
        ours: `${spread(devicesCost, 2, " times")}, with ${median(devicesHeap).toFixed(2)} times the heap`,
      },
    ];
  },
};
