import type { Job } from "../../devices/base/job";
import { STILL_UL } from "../../devices/pump/travel";
import { hasCode, LhError } from "../../errors";
import { sentences } from "../../phrase";
import type { PumpJournal } from "../journalling/pump-journal";
import { positionSlack, type Executor } from "./executor";
import {
  deliveredVolume,
  doubtfulRow,
  duringStep,
  holdsLiquid,
  stepsAt,
  tipContent,
  withEmptyTip,
  withoutRow,
} from "./progress";
import { readReadyPump } from "./pump-hold";
import type { ProgressNote, SkippedRow, StoredRun } from "./stored-run";
import { texts } from "./texts";

export const DOUBTFUL_CHOICES = ["skip", "repeat"] as const;
export type DoubtfulChoice = (typeof DOUBTFUL_CHOICES)[number];

/** Less than this cannot be dispensed, but as part of `all`. */
const SMALLEST_STROKE_UL = 1;

function askForDecision({ plan, progress }: StoredRun, row: number): LhError {
  const { line = row + 1, to = "" } = plan.doses[row] ?? {};
  return new LhError(
    "OUTCOME_UNKNOWN",
    texts.rowInDoubt({ line, well: to, delivered: deliveredVolume(plan, progress, row) }),
  );
}

/** Takes the person's decision on a doubtful row. The tip stays spoiled until it has been emptied. */
export function decideDoubt(log: PumpJournal, run: StoredRun, choice: DoubtfulChoice | undefined): void {
  const { plan, progress, state } = run;
  const row = doubtfulRow(plan, progress);
  if (row === undefined) return;
  if (!choice) throw askForDecision(run, row);
  const next = choice === "skip" ? withoutRow(plan, progress, row) : withEmptyTip(plan, progress);
  const skipped: SkippedRow[] = [...run.skipped, { row, delivered: deliveredVolume(plan, progress, row) }];
  log.journal.note({
    [log.keys.progress]: { ...state, progress: { ...next, spoiled: progress.spoiled } } satisfies ProgressNote,
    ...(choice === "skip" && { [log.keys.skipped]: skipped }),
  });
}

/**
 * Holds the journal against the pump's position, and brings the tip to where the run can go on:
 * as the run left it, or empty. Liquid that the run cannot account for is never dosed.
 */
export async function reconcile(log: PumpJournal, run: StoredRun, executor: Executor, job: Job): Promise<void> {
  const { plan, progress, disturbance } = run;
  const { held } = await readReadyPump(log, job).catch((error: unknown) => {
    throw hasCode(error, "NOT_HOMED") ? new LhError("NOT_HOMED", sentences(error, texts.homeAtWaste())) : error;
  });
  const position = run.position ?? progress.base;
  const content = tipContent(plan, progress);
  const slack = positionSlack(log.pump.model.capacity, content);
  const isAsLeft = !disturbance && Math.abs(held - position) <= slack;
  executor.position = held;
  if (isAsLeft && !progress.spoiled) return;

  if (!disturbance && !progress.spoiled && held < position && holdsLiquid(plan, progress)) {
    // The load has gone, and no stroke that we know of took it.
    const next = stepsAt(plan, progress).findIndex(({ portion }, index) => portion && index >= progress.step);
    const step = stepsAt(plan, progress)[next];
    if (step?.row !== undefined) {
      executor.note(duringStep(plan, { ...progress, step: next }, step));
      throw askForDecision(run, step.row);
    }
  }

  const emptyAt = content > 0 || progress.spoiled ? progress.base : position;
  let surplus = disturbance?.emptied ? 0 : held - emptyAt;
  if (progress.spoiled && !disturbance && run.note.handOffS !== undefined) {
    const isAll = progress.base < SMALLEST_STROKE_UL;
    // With a calibration table in the pump, a stroke may travel less than it is told.
    while (isAll ? surplus > STILL_UL : surplus >= SMALLEST_STROKE_UL) {
      await executor.discard(progress.spoiled, isAll ? "all" : Math.floor(surplus));
      surplus = isAll ? 0 : executor.position - emptyAt;
    }
  }
  // Even a trace of a spoiled load would be carried on to the next source.
  if (surplus > (progress.spoiled ? STILL_UL : slack)) {
    throw new LhError("UNFINISHED", texts.emptyThenResume({ held: executor.position }));
  }
  executor.note(withEmptyTip(plan, progress), { [log.keys.position]: executor.position });
}
