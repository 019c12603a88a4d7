import { median } from "../../lib/liquid/statistics";
import type { Bench, Variant } from "../bench";
import type { DeviceSpec } from "../devices/device-process";
import type { Plan } from "../driver/loop";
import { deviceId, driven, type FlowNode } from "../flows";
import type { Measurement, Rig } from "../rig";

const HOMING = "homing";
export const DIRECTIONS = ["aspirate", "dispense"];

export const pumpAt = (address: number): DeviceSpec => ({ name: `pump${address}`, model: "ESM1000UL", address });
export const PUMP = pumpAt(1);

export function strokeNode(name: string, pump: DeviceSpec, properties: object = {}): FlowNode {
  return { type: `lh-${name}`, device: deviceId(pump.name), ...properties };
}

export async function home(rig: Rig): Promise<Rig> {
  await rig.measure({ messages: [{ payload: HOMING }], count: 1 }, (payload) => payload === HOMING, HOMING);
  return rig;
}

/** Pumps on one line at 115200 baud, with the flow that `home` drives. */
export function pumpRig(
  bench: Bench,
  pumps: DeviceSpec[],
  nodes: object[],
  { others = [], ...variant }: Variant & { others?: DeviceSpec[] } = {},
): Promise<Rig> {
  const homing = driven([pumps.map((pump) => strokeNode("home", pump))], HOMING);
  return bench.ours("ours", { devices: [...pumps, ...others], baudRate: 115200 }, [...homing, ...nodes], variant);
}

/** Fails unless the plungers made just the moves that were asked for. */
export async function dose(rig: Rig, plan: Plan, strokesEach = 1): Promise<Measurement> {
  const volumes = plan.messages.map(({ payload }) => String(payload));
  const measurement = await rig.measure({ ...plan, records: true }, (payload) => volumes.includes(payload));
  const { count, plungerMs, records } = measurement;
  const warning = records.find(({ lh }) => lh?.warning)?.lh?.warning;
  if (warning) throw rig.failure(warning);
  if (plungerMs.length !== count * strokesEach)
    throw rig.failure(`${count * strokesEach} strokes made ${plungerMs.length} moves.`);
  return measurement;
}

/** An aspirate wired to a dispense. */
export const strokePair = (properties?: object): FlowNode[] =>
  DIRECTIONS.map((name) => strokeNode(name, PUMP, properties));

/** Runs a `strokePair` once for each of several volumes, so that the strokes do not all end at one point between two polls. */
export function dosePairs(rig: Rig, port = 0, withIds = false): Promise<Measurement> {
  const messages = [20, 27, 33, 41, 50].map((payload) => ({ port, payload }));
  return dose(rig, { messages, count: messages.length, withIds }, 2);
}

/** For each pair: a stroke's time beyond the plunger's. */
export function overheadsMs({ records, plungerMs }: Measurement): number[] {
  return records.map(({ ms }, pair) => (ms - (plungerMs[2 * pair] ?? NaN) - (plungerMs[2 * pair + 1] ?? NaN)) / 2);
}

/** How many requests a stroke needed while its plunger stood still. */
export function describeRequests(samples: Measurement[]): string {
  const each = samples.map(({ repliesAtRest, plungerMs }) => repliesAtRest / plungerMs.length);
  return `${median(each).toFixed(1)} requests`;
}
