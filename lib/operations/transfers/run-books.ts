import type { Job } from "../../devices/base/job";
import type { Notes } from "../../journal/record";
import type { StrokeCase } from "../journalling/consequences";
import type { PumpJournal } from "../journalling/pump-journal";
import type { Bookkeeping } from "./executor";
import { firstBusyRow, type Progress } from "./progress";
import { rowReport, type RowProgress } from "./report";
import type { ProgressNote, StoredRun } from "./stored-run";

/** Keeps a run's progress in the journal, and announces each row as it is done. */
export class RunBooks implements Bookkeeping {
  readonly partOf = "run";
  private announced: number;
  /** Of the rows that have been announced. */
  private done: number;
  private readonly skipped: Set<number>;
  private readonly origin: number;

  constructor(
    private readonly log: PumpJournal,
    private readonly run: StoredRun,
    private readonly job: Job,
    readonly shouldPause: () => boolean,
    private readonly onRow: (progress: RowProgress) => void,
  ) {
    this.announced = run.state.announced;
    this.skipped = new Set(run.skipped.map(({ row }) => row));
    this.done = this.announced - [...this.skipped].filter((row) => row < this.announced).length;
    this.origin = log.journal.clock.now() - run.state.seconds * 1000;
  }

  get seconds(): number {
    return Math.round(this.log.journal.clock.now() - this.origin) / 1000;
  }

  stateAt(progress: Progress): ProgressNote {
    return { progress, announced: this.announced, seconds: this.seconds };
  }

  notesFor(progress: Progress, strokeCase: StrokeCase): Notes {
    const { keys, journal } = this.log;
    const outcome = strokeCase === "whileUnknown" ? "OUTCOME_UNKNOWN" : "INCOMPLETE";
    return {
      [keys.progress]: this.stateAt(progress),
      ...(journal.get(keys.disturbed) !== undefined && { [keys.disturbed]: null }),
      ...this.job.idClaim?.notesFor({ outcome }),
    };
  }

  afterStep(progress: Progress): void {
    const { plan, runId } = this.run;
    const total = plan.doses.length;
    const open = firstBusyRow(plan, progress);
    while (this.announced < open) {
      const index = this.announced++;
      const dose = plan.doses[index];
      const state = this.skipped.has(index) ? "skipped" : "done";
      if (state === "done") this.done++;
      if (!dose) continue;
      this.onRow({ runId, state: "running", total, done: this.done, row: rowReport(dose, index, state) });
    }
  }

  count(progress: Progress): { done: number; of: number } {
    const { plan } = this.run;
    return { done: firstBusyRow(plan, progress), of: plan.doses.length };
  }
}
