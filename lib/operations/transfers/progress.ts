import type { Dose, Load, Technique } from "../../liquid/transfer-plan";
import { sourceOf, type Place, type Step } from "../../liquid/transfer-steps";
import { loadStepsAt, NO_STEPS, type StepTotals } from "./load-steps";

/** A transfer or a run, planned. */
export interface Plan {
  doses: Dose[];
  loads: Load[];
  technique: Technique;
}

/** How far a plan has provably got. It is small, since the journal notes it with each stroke. */
export interface Progress {
  load: number;
  /** The load's first portion that the tip was filled for. It is past 0 where the rest of a load was drawn again. */
  portion: number;
  /** The next of the steps for those portions. */
  step: number;
  /** The pump's position before the tip was filled, in µL. */
  base: number;
  /** Nobody knows just what the tip holds. It must be emptied at this place. */
  spoiled?: Place;
  /** The step may have changed a well in part, so a person must decide. */
  inDoubt?: true;
}

export const startAt = (base: number): Progress => ({ load: 0, portion: 0, step: 0, base });

export const isComplete = (plan: Plan, { load, spoiled }: Progress): boolean => load >= plan.loads.length && !spoiled;

const startOfNextLoad = ({ load, base }: Progress): Progress => ({ load: load + 1, portion: 0, step: 0, base });

export const stepsAt = (plan: Plan, progress: Progress): readonly Step[] => loadStepsAt(plan, progress).steps;

/** The progress once the next step is done. */
export function afterStep(plan: Plan, progress: Progress): Progress {
  const { load, portion, step, base } = progress;
  return step + 1 < stepsAt(plan, progress).length
    ? { load, portion, step: step + 1, base }
    : startOfNextLoad(progress);
}

/** The progress while nobody knows whether the next step's stroke was made. */
export function duringStep(plan: Plan, progress: Progress, { purpose, place }: Step): Progress {
  if (purpose === "deliver") return { ...progress, spoiled: { at: "waste" }, inDoubt: true };
  if (purpose === "mix") return { ...progress, spoiled: place, inDoubt: true };
  return { ...progress, spoiled: purpose === "air" && !holdsLiquid(plan, progress) ? place : sourceAt(plan, progress) };
}

export function sourceAt({ doses, loads }: Plan, { load }: Progress): Place {
  return sourceOf(doses[loads[load]?.[0]?.row ?? 0]);
}

const totalsAt = (plan: Plan, progress: Progress): StepTotals =>
  loadStepsAt(plan, progress).totals[progress.step] ?? NO_STEPS;

/** How many of the current load's portions have been delivered. */
export function deliveredPortions(plan: Plan, progress: Progress): number {
  return progress.portion + totalsAt(plan, progress).portions;
}

/** The µL of air and liquid that the finished steps have left in the tip. */
export function tipContent(plan: Plan, progress: Progress): number {
  return totalsAt(plan, progress).content;
}

/** Whether the tip may hold liquid, and not just air. */
export function holdsLiquid(plan: Plan, progress: Progress): boolean {
  if (progress.spoiled) return progress.spoiled.at !== "air";
  const { hasDrawn, content } = totalsAt(plan, progress);
  return hasDrawn && content > 0;
}

/** Where the plan goes on with an empty tip: what was not delivered is drawn again. */
export function withEmptyTip(plan: Plan, progress: Progress): Progress {
  const { load, portion, step, base } = progress;
  const delivered = deliveredPortions(plan, progress);
  if (load >= plan.loads.length) return { load, portion, step, base };
  if (delivered < (plan.loads[load]?.length ?? 0)) return { load, portion: delivered, step: 0, base };
  const next = stepsAt(plan, progress).findIndex(({ purpose }, index) => index >= step && purpose !== "return");
  return next < 0 ? startOfNextLoad(progress) : { load, portion, step: next, base };
}

/** Where the plan goes on without the rest of this row. The list's last wash is not skipped with it. */
export function withoutRow(plan: Plan, progress: Progress, row: number): Progress {
  const { loads, doses } = plan;
  const own = loads.findLastIndex((load) => load.at(-1)?.row === row);
  if (own >= 0 && doses[row]?.washAfter) {
    const end = { load: own, portion: 0, step: 0, base: progress.base };
    return { ...end, step: stepsAt(plan, end).length - 1 };
  }
  for (let load = progress.load; load < loads.length; load++) {
    const portion = loads[load]?.findIndex((each) => each.row > row) ?? -1;
    if (portion >= 0) return { load, portion, step: 0, base: progress.base };
  }
  return { load: loads.length, portion: 0, step: 0, base: progress.base };
}

/** The first row that has not had all of its volume. */
export function firstOpenRow(plan: Plan, progress: Progress): number {
  const portion = plan.loads[progress.load]?.[deliveredPortions(plan, progress)] ?? plan.loads[progress.load + 1]?.[0];
  return portion?.row ?? plan.doses.length;
}

/** The first row with which the plan has not finished. One that has its volume may still wait for its mix. */
export function firstBusyRow(plan: Plan, progress: Progress): number {
  const next = stepsAt(plan, progress)[progress.step];
  return (next?.purpose === "mix" ? next.row : undefined) ?? firstOpenRow(plan, progress);
}

/** The row that the next step may have changed in part. */
export function doubtfulRow(plan: Plan, progress: Progress): number | undefined {
  return progress.inDoubt && stepsAt(plan, progress)[progress.step]?.row;
}

/** The µL that provably reached the destinations, of all rows or of one. */
export function deliveredVolume(plan: Plan, progress: Progress, ofRow?: number): number {
  let volume = 0;
  for (let load = Math.min(progress.load, plan.loads.length - 1); load >= 0; load--) {
    const all = plan.loads[load] ?? [];
    if (ofRow !== undefined && (all.at(-1)?.row ?? 0) < ofRow) break;
    const delivered = load === progress.load ? all.slice(0, deliveredPortions(plan, progress)) : all;
    for (const portion of delivered) if (portion.row === (ofRow ?? portion.row)) volume += portion.volume;
  }
  return volume;
}
