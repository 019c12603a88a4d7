import { MAX_ROWS } from "../../lib/input/table/table";
import { MAX_DOCUMENT } from "../../lib/input/text";
import type { RunReport } from "../../lib/operations/transfers/report";
import type { Figure, Row } from "../bench";
import { spread } from "../figures";
import { DRIVER, driven, onTab, type FlowNode } from "../flows";
import type { Measurement, Rig } from "../rig";
import { describeFlushes, metered, type Metered } from "./journal";
import { describeRequests, dose, home, PUMP, pumpRig, strokeNode, strokePair } from "./pump";

const WELLS = 96;
const VOLUME = 50;
/** Neither is the pump's stored speed. They are high, so that a plate takes seconds. */
const LIQUID = { id: "liquid-class", type: "lh-liquid", name: "buffer", aspirateSpeed: 900, dispenseSpeed: 700 };
const CONTINUE = { id: "go-on", type: "lh-continue", wires: [[]] };
const PATIENCE_MS = 120_000;

const worklistNode = (action: string): FlowNode =>
  strokeNode("worklist", PUMP, { action, liquid: LIQUID.id, handOff: true, laterWires: [[CONTINUE.id], []] });

function csvOf(rows: number): string {
  const line = (_: unknown, row: number): string =>
    `A1,Plate ${1 + Math.floor(row / WELLS)},${"ABCDEFGH"[row % 8]}${1 + Math.floor((row % WELLS) / 8)},${VOLUME}`;
  return ["Source well,Destination plate,Destination well,Volume (µL)", ...Array.from({ length: rows }, line)].join(
    "\n",
  );
}

const reportOf = (payload = "{}"): RunReport => JSON.parse(payload) as RunReport;

/** Sends a file of so many rows, and fails unless the report has them all and the plunger made just their strokes. */
async function send(rig: Rig, port: number, rows: number, state: "done" | "checked"): Promise<Measurement> {
  const plan = { messages: [{ port, payload: csvOf(rows) }], count: 1, patienceMs: PATIENCE_MS };
  const sample = await rig.measure(plan, (text) => reportOf(text).state === state && reportOf(text).total === rows);
  const moves = sample.plungerMs.length;
  if (moves !== (state === "done" ? 2 * rows : 0)) throw rig.failure(`${rows} rows made ${moves} moves.`);
  return sample;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function beyondPlungerMs({ elapsedMs, plungerMs }: Measurement, waitedMs = 0): number {
  return (elapsedMs - sum(plungerMs) - waitedMs) / plungerMs.length;
}

export const worklist: Row = {
  name: "worklist",
  async measure(bench) {
    const rows = [[worklistNode("run")], strokePair({ liquid: LIQUID.id }), [worklistNode("check")]];
    const rig = await home(await pumpRig(bench, [PUMP], [LIQUID, onTab(CONTINUE), ...driven(rows)]));
    const fromFile = (wells: number): Promise<Metered> => metered(rig, () => send(rig, 0, wells, "done"));
    const byHand = (count: number): Promise<Metered> =>
      metered(rig, () => dose(rig, { messages: [{ port: 1, payload: VOLUME }], count }, 2));
    for (const job of [fromFile, byHand]) await job(12);
    const { seconds } = reportOf(Object.keys((await send(rig, 2, WELLS, "checked")).payloads)[0]);
    const samplesOf = await bench.alternate(2, [fromFile, byHand], (job) => job(WELLS));
    const [runs, wired] = [samplesOf(fromFile), samplesOf(byHand)];
    const describe = (samples: Metered[]): string =>
      `${spread(
        samples.map((sample) => beyondPlungerMs(sample)),
        1,
        " ms",
      )}, ${describeRequests(samples)}`;
    return [
      {
        work: `${WELLS} wells of ${VOLUME} µL with a liquid class: a stroke's time beyond the plunger's`,
        ours: describe(runs),
        others: `**aspirate** wired to **dispense**: ${describe(wired)}`,
      },
      {
        work: "The same without the disk's flushes",
        ours: `${spread(
          runs.map((run) => beyondPlungerMs(run, sum(run.flushMs))),
          1,
          " ms",
        )}, apart from ${describeFlushes(runs)}`,
      },
      {
        work: "The whole plate",
        ours: spread(
          runs.map(({ elapsedMs }) => elapsedMs / 1000),
          1,
          " s",
        ),
        others: `The estimate from \`check\`: ${seconds} s`,
      },
    ];
  },
};

async function refusalMs(rig: Rig, payload: string, limit: RegExp): Promise<number> {
  const { errors, elapsedMs } = await rig.call("drive", {
    driver: DRIVER,
    plan: { messages: [{ payload }], count: 1 },
  });
  const [error = "it was accepted"] = Object.keys(errors);
  if (!limit.test(error)) throw rig.failure(`a file past the limit was not refused for its size: ${error}`);
  return elapsedMs;
}

export const check: Row = {
  name: "check",
  async measure(bench) {
    const flow = [LIQUID, onTab(CONTINUE), ...driven([[worklistNode("check")]])];
    const rig = await pumpRig(bench, [PUMP], flow, { settings: { apiMaxLength: "20mb" } });
    await send(rig, 0, WELLS, "checked");
    const before = await rig.call("residentBytes");
    const figures: Figure[] = [];
    // The smaller first, since the peak of memory only rises.
    for (const rows of [MAX_ROWS / 10, MAX_ROWS]) {
      const firstMs = (await send(rig, 0, rows, "checked")).elapsedMs;
      const moreMB = ((await rig.call("residentBytes")).peak - before.now) / 1e6;
      const later = (await bench.alternate(2, [rig], () => send(rig, 0, rows, "checked")))(rig);
      const seconds = [firstMs, ...later.map(({ elapsedMs }) => elapsedMs)].map((ms) => ms / 1000);
      figures.push({
        work: `Checking a CSV file of ${rows.toLocaleString("en")} rows`,
        ours: `${spread(seconds, 2, " s")}, and ${moreMB.toFixed(0)} MB more memory at the peak`,
      });
    }
    const tooLarge = [
      { what: "one row too many", payload: csvOf(MAX_ROWS + 1), limit: /100,?000/ },
      {
        what: "over 10 MB",
        payload: csvOf(WELLS).padEnd(MAX_DOCUMENT + 1, "\nA1,Plate 1,A1,50"),
        limit: /10 Mi?B|10,?485,?760/,
      },
    ];
    for (const { what, payload, limit } of tooLarge) {
      const ms = (await bench.alternate(3, [rig], () => refusalMs(rig, payload, limit)))(rig);
      figures.push({ work: `Refusing a file with ${what}`, ours: spread(ms, 0, " ms") });
    }
    return figures;
  },
};
