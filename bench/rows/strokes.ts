import { median } from "../../lib/liquid/statistics";
import type { Bench, Row } from "../bench";
import type { DeviceSpec } from "../devices/device-process";
import type { Plan } from "../driver/loop";
import { spread } from "../figures";
import { deviceId, driven, type FlowNode } from "../flows";
import type { Measurement, Rig } from "../rig";
import { PROBE } from "./probe";

const HOMING = "homing";
const DIRECTIONS = ["aspirate", "dispense"];

const pumpAt = (address: number): DeviceSpec => ({ name: `pump${address}`, model: "ESM1000UL", address });
const PUMP = pumpAt(1);

function strokeNode(name: string, pump: DeviceSpec, properties: object = {}): FlowNode {
  return { type: `lh-${name}`, device: deviceId(pump.name), ...properties };
}

async function homedRig(
  bench: Bench,
  pumps: DeviceSpec[],
  rows: FlowNode[][],
  others: DeviceSpec[] = [],
): Promise<Rig> {
  const homing = driven([pumps.map((pump) => strokeNode("home", pump))], HOMING);
  const rig = await bench.ours("ours", { devices: [...pumps, ...others], baudRate: 115200 }, [
    ...homing,
    ...driven(rows),
  ]);
  await rig.measure({ messages: [{ payload: HOMING }], count: 1 }, (payload) => payload === HOMING, HOMING);
  return rig;
}

/** Fails unless the plungers made just the moves that were asked for. */
async function dose(rig: Rig, plan: Plan, strokesEach = 1): Promise<Measurement> {
  const volumes = plan.messages.map(({ payload }) => String(payload));
  const measurement = await rig.measure({ ...plan, records: true }, (payload) => volumes.includes(payload));
  const { count, plungerMs, records } = measurement;
  const warning = records.find(({ lh }) => lh?.warning)?.lh?.warning;
  if (warning) throw rig.failure(warning);
  if (plungerMs.length !== count * strokesEach)
    throw rig.failure(`${count * strokesEach} strokes made ${plungerMs.length} moves.`);
  return measurement;
}

export const stroke: Row = {
  name: "stroke",
  work: "A stroke's time beyond the plunger's, back to back",
  target: "15 ms or less",
  async measure(bench) {
    const rows = [{}, { speed: 400 }].map((speed) => DIRECTIONS.map((name) => strokeNode(name, PUMP, speed)));
    const rig = await homedRig(bench, [PUMP], rows);

    async function overheadsMs(port: number): Promise<number[]> {
      // Several volumes, so that the strokes do not all end at the same point between two polls.
      const messages = [20, 27, 33, 41, 50].map((payload) => ({ port, payload }));
      const { records, plungerMs } = await dose(rig, { messages, count: messages.length }, 2);
      return records.map(({ ms }, pair) => (ms - (plungerMs[2 * pair] ?? NaN) - (plungerMs[2 * pair + 1] ?? NaN)) / 2);
    }

    for (const port of [0, 1, 0, 1]) await overheadsMs(port);
    const samplesOf = await bench.alternate(7, [0, 1], overheadsMs);
    const [plain, withSpeed] = [samplesOf(0).flat(), samplesOf(1).flat()];
    return {
      ours: `${spread(plain, 1, " ms")}. With a speed of its own: ${spread(withSpeed, 1, " ms")}`,
      met: median(plain) <= 15,
    };
  },
};

export const curve: Row = {
  name: "curve",
  work: "The pressure curve during a stroke, on the pump's own line",
  target: "200 samples a second",
  async measure(bench) {
    const rows = DIRECTIONS.map((name) => [strokeNode(name, PUMP, { probe: deviceId(PROBE.name) })]);
    const rig = await homedRig(bench, [PUMP], rows, [PROBE]);

    async function sampleRates(): Promise<number[]> {
      const { records, plungerMs } = await dose(rig, {
        messages: rows.map((_, port) => ({ port, payload: 500 })),
        count: rows.length,
      });
      return plungerMs.map((movingMs, index) => {
        const { ms = [], pressure = [] } = records[index]?.lh?.curve ?? {};
        const during = pressure.filter((_, sample) => sample > 0 && (ms[sample] ?? Infinity) <= movingMs);
        const isSuction = DIRECTIONS[index] === "aspirate";
        if (!(median(during) * (isSuction ? -1 : 1) > 1)) throw rig.failure("the curve does not show the stroke.");
        return (1000 * during.length) / movingMs;
      });
    }

    await sampleRates();
    const rates = (await bench.alternate(4, [rig], sampleRates))(rig).flat();
    return { ours: spread(rates, 0, "/s"), met: median(rates) >= 200 };
  },
};

export const pumps: Row = {
  name: "pumps",
  work: "8 pumps on one line, each with a 1 s stroke at its own speed",
  target: "All done within 1.25 s",
  async measure(bench) {
    const all = Array.from({ length: 8 }, (_, index) => pumpAt(index + 1));
    // Never the pump's stored speed, so each must be set and put back.
    const speedOf = ({ address }: DeviceSpec): number => 100 * address + 50;
    const rows = DIRECTIONS.flatMap((name) => all.map((pump) => [strokeNode(name, pump, { speed: speedOf(pump) })]));
    const rig = await homedRig(bench, all, rows);

    async function secondsEachWay(): Promise<number[]> {
      const seconds: number[] = [];
      for (const firstPort of [0, all.length]) {
        const messages = all.map((pump, index) => ({ port: firstPort + index, payload: speedOf(pump) }));
        const { elapsedMs, plungerMs } = await dose(rig, { messages, count: all.length, inFlight: all.length });
        if (plungerMs.some((ms) => Math.round(ms) !== 1000)) throw rig.failure("a pump ran at the wrong speed.");
        seconds.push(elapsedMs / 1000);
      }
      return seconds;
    }

    await secondsEachWay();
    const seconds = (await bench.alternate(4, [rig], secondsEachWay))(rig).flat();
    return { ours: spread(seconds, 3, " s"), met: median(seconds) <= 1.25 };
  },
};
