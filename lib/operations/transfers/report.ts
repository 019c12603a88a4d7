import type { Route } from "../../audit";
import type { Pump } from "../../devices/pump/pump";
import type { Dose } from "../../liquid/transfer-plan";
import { movesLiquid, secondsOf, stepsOf } from "../../liquid/transfer-steps";
import { deliveredVolume, doubtfulRow, firstOpenRow, type Progress } from "./progress";
import type { RunNote, SkippedRow } from "./stored-run";

export type RunState = "checked" | "running" | "paused" | "unfinished" | "cancelled" | "done";
export type RowState = "pending" | "done" | "skipped" | "doubtful";

export interface RowReport extends Route {
  line: number;
  volume: number;
  state: RowState;
  /** Of a doubtful or skipped row: the µL that provably arrived. */
  delivered?: number;
}

/** A run, row by row. Volumes are µL. */
export interface RunReport {
  runId: string;
  state: RunState;
  total: number;
  done: number;
  volume: number;
  loads: number;
  /** An estimate after `check`, and otherwise the time that it has been running. */
  seconds: number;
  columns: Record<string, string>;
  /** The index of the row on which `resume` needs a decision. */
  doubtfulRow?: number;
  rows: RowReport[];
}

/** What is told after each row. */
export type RowProgress = Pick<RunReport, "runId" | "state" | "total" | "done"> & { row: RowReport };

export function rowReport(
  { line, volume, from, to, fromPlate, toPlate }: Dose,
  index: number,
  state: RowState,
): RowReport {
  const row: RowReport = { line: line ?? index + 1, volume, state };
  if (from !== undefined) row.from = from;
  if (to !== undefined) row.to = to;
  if (fromPlate !== undefined) row.fromPlate = fromPlate;
  if (toPlate !== undefined) row.toPlate = toPlate;
  return row;
}

/** A row that has had only some of its loads is `doubtful` once the run stands still, so that `pending` means dry. */
export function reportOf(
  { runId, plan, columns }: RunNote,
  state: RunState,
  { progress, seconds, skipped = [] }: { progress: Progress; seconds: number; skipped?: SkippedRow[] },
): RunReport {
  const open = firstOpenRow(plan, progress);
  const rows = plan.doses.map((dose, index) => rowReport(dose, index, index < open ? "done" : "pending"));
  const mark = (row: number, rowState: RowState, delivered: number): void =>
    void Object.assign(rows[row] ?? {}, { state: rowState, delivered });
  const inDoubt = state === "running" ? undefined : doubtfulRow(plan, progress);
  const partial = state === "running" ? 0 : deliveredVolume(plan, progress, open);
  if (partial > 0) mark(open, "doubtful", partial);
  if (inDoubt !== undefined) mark(inDoubt, "doubtful", deliveredVolume(plan, progress, inDoubt));
  for (const { row, delivered } of skipped) mark(row, "skipped", delivered);
  return {
    runId,
    state,
    total: rows.length,
    done: rows.filter((row) => row.state === "done").length,
    volume: rows.reduce((sum, { volume }) => sum + volume, 0),
    loads: plan.loads.length,
    seconds: Math.round(seconds * 100) / 100,
    columns,
    ...(inDoubt !== undefined && state !== "cancelled" && { doubtfulRow: inDoubt }),
    rows,
  };
}

/** The requests around a stroke that follows another, beyond the plunger's time, and the flush of its intent. */
const REQUESTS_PER_STROKE = 4;
const SPARE_S_PER_STROKE = 0.002;
/** Arming the probe board, and reading its alarm. */
const REQUESTS_PER_WATCHED_STROKE = 5;

/** The time that the plan should take, without its hand-offs. It sends nothing, so speeds are as last read. */
export function estimateSeconds(pump: Pump, { plan: { loads, doses, technique }, probe }: RunNote): number {
  const speedOf = (direction: "aspirate" | "dispense"): number =>
    pump.knownSpeed(direction) || Number(pump.commands[`get-${direction}-speed`].setting?.initial);
  const speeds = { aspirate: speedOf("aspirate"), dispense: speedOf("dispense") };
  const requestMs = pump.bus.wireMs(pump.endpoint.exchange(pump.commands["get-volume"], undefined));
  const perStroke = (REQUESTS_PER_STROKE * requestMs) / 1000 + SPARE_S_PER_STROKE;
  const perWatched = probe === undefined ? 0 : (REQUESTS_PER_WATCHED_STROKE * requestMs) / 1000;
  let seconds = 0;
  for (const load of loads) {
    const steps = stepsOf(load, doses, technique);
    seconds += secondsOf(steps, technique, speeds);
    for (const step of steps) if (step.stroke) seconds += perStroke + (movesLiquid(step) ? perWatched : 0);
  }
  return seconds;
}
