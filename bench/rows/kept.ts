import { setTimeout as delay } from "node:timers/promises";
import type { Row } from "../bench";
import { roundByRound, spread } from "../figures";
import { driven } from "../flows";
import { dataDirWithRecords, ONE_DAY, STROKES_A_DAY } from "../kept-records";
import type { Rig } from "../rig";
import { DIRECTIONS, home, PUMP, pumpRig, strokeNode } from "./pump";

const READER = "reader";
/** The cached records grow old, and must not be deleted for it. */
const KEEP_DAYS = 36_500;
/** A stroke of 1 s. */
const VOLUME = 500;

/** Runs one stroke, with or without a query that begins while the plunger moves. */
async function strokeWith(rig: Rig, port: number, isQueried: boolean): Promise<{ stallMs: number; queryMs: number }> {
  await rig.call("watchStalls");
  const query = { driver: READER, plan: { messages: [{ payload: "read", ...ONE_DAY }], count: 1 } };
  const stroke = rig.measure({ messages: [{ port, payload: VOLUME }], count: 1 }, (text) => text === String(VOLUME));
  const [, history] = await Promise.all([
    stroke,
    isQueried ? delay(200).then(() => rig.call("drive", query)) : undefined,
  ]);
  if (history && !history.payloads[`${STROKES_A_DAY} entries`])
    throw rig.failure(`the day's history is wrong: ${JSON.stringify(history)}`);
  return { stallMs: await rig.call("longestStallMs"), queryMs: history?.elapsedMs ?? NaN };
}

export const kept: Row = {
  name: "kept",
  async measure(bench) {
    const flow = [
      ...driven(DIRECTIONS.map((name) => [strokeNode(name, PUMP)])),
      ...driven([[{ type: "lh-history" }]], READER),
    ];
    const startsOf = await bench.alternate(3, [true, false], async (hasRecords) => {
      const liquidHandling = hasRecords ? { dataDir: await dataDirWithRecords(), keepDays: KEEP_DAYS } : {};
      const rig = await home(await pumpRig(bench, [PUMP], flow, { settings: { liquidHandling } }));
      return { rig, seconds: (await rig.call("startUpMs")) / 1000, heapMB: (await rig.call("heapBytes")) / 1e6 };
    });
    const compare = (
      figure: "seconds" | "heapMB",
      decimals: number,
      unit: string,
    ): { ours: string; others: string } => {
      const [full = [], empty = []] = [true, false].map((which) => startsOf(which).map((start) => start[figure]));
      return {
        ours: spread(
          roundByRound(full, empty, (a, b) => a - b),
          decimals,
          ` ${unit} more`,
        ),
        others: `With an empty journal: ${spread(empty, decimals, ` ${unit}`)}`,
      };
    };

    const queried = [];
    const undisturbed = [];
    for (const { rig } of startsOf(true)) {
      undisturbed.push(await strokeWith(rig, 0, false));
      queried.push(await strokeWith(rig, 1, true));
    }
    const stalls = (samples: { stallMs: number }[]): string =>
      spread(
        samples.map(({ stallMs }) => stallMs),
        0,
        " ms",
      );
    return [
      { work: "Node-RED's start with 1,000,000 records kept", ...compare("seconds", 2, "s") },
      { work: "Its heap", ...compare("heapMB", 1, "MB") },
      {
        work: `One day's history, of ${STROKES_A_DAY.toLocaleString("en")} strokes`,
        ours: spread(
          queried.map(({ queryMs }) => queryMs),
          0,
          " ms",
        ),
      },
      {
        work: "The longest stall of a running stroke meanwhile",
        ours: stalls(queried),
        others: `With no query: ${stalls(undisturbed)}`,
      },
    ];
  },
};
