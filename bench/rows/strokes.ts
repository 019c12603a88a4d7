import { median } from "../../lib/liquid/statistics";
import type { Row } from "../bench";
import type { DeviceSpec } from "../devices/device-process";
import { spread } from "../figures";
import { deviceId, driven } from "../flows";
import { PROBE } from "./probe";
import {
  describeRequests,
  DIRECTIONS,
  dose,
  dosePairs,
  home,
  overheadsMs,
  PUMP,
  pumpAt,
  pumpRig,
  strokeNode,
  strokePair,
} from "./pump";

export const stroke: Row = {
  name: "stroke",
  async measure(bench) {
    const rig = await home(await pumpRig(bench, [PUMP], driven([strokePair(), strokePair({ speed: 400 })])));
    for (const port of [0, 1]) await dosePairs(rig, port);
    const samplesOf = await bench.alternate(6, [0, 1], (port) => dosePairs(rig, port));
    return ["A stroke's time beyond the plunger's, back to back", "The same with a speed of its own"].map(
      (work, port) => ({
        work,
        ours: `${spread(samplesOf(port).flatMap(overheadsMs), 1, " ms")}, ${describeRequests(samplesOf(port))}`,
      }),
    );
  },
};

export const curve: Row = {
  name: "curve",
  async measure(bench) {
    const rows = DIRECTIONS.map((name) => [strokeNode(name, PUMP, { probe: deviceId(PROBE.name) })]);
    const rig = await home(await pumpRig(bench, [PUMP], driven(rows), { others: [PROBE] }));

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
    const rates = (await bench.alternate(3, [rig], sampleRates))(rig).flat();
    return [{ work: "Samples of a stroke's pressure curve, on the pump's own line", ours: spread(rates, 0, "/s") }];
  },
};

export const pumps: Row = {
  name: "pumps",
  async measure(bench) {
    const all = Array.from({ length: 8 }, (_, index) => pumpAt(index + 1));
    // Never the pump's stored speed, so each must be set and put back.
    const speedOf = ({ address }: DeviceSpec): number => 100 * address + 50;
    const rows = DIRECTIONS.flatMap((name) => all.map((pump) => [strokeNode(name, pump, { speed: speedOf(pump) })]));
    const rig = await home(await pumpRig(bench, all, driven(rows)));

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
    const seconds = (await bench.alternate(3, [rig], secondsEachWay))(rig).flat();
    return [
      { work: "8 pumps on one line, each with a stroke of 1 s at its own speed", ours: spread(seconds, 3, " s") },
    ];
  },
};
