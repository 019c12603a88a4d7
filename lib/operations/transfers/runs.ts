import type { Job } from "../../devices/base/job";
import { LhError } from "../../errors";
import { Listeners } from "../../listeners";
import { actionOf, outcomeOf } from "../journalling/entries";
import type { PumpJournal } from "../journalling/pump-journal";
import { texts as journalTexts } from "../journalling/texts";
import { Executor, type Equipment } from "./executor";
import { isComplete, startAt } from "./progress";
import { assertRoomFor, readReadyPump, withPump, type HoldOptions, type PumpHold } from "./pump-hold";
import { estimateSeconds, reportOf, type RowProgress, type RunReport, type RunState } from "./report";
import { decideDoubt, reconcile, type DoubtfulChoice } from "./resume";
import { RunBooks } from "./run-books";
import { RunIds } from "./run-ids";
import { planRun, type RunRequest } from "./run-plan";
import { StoredRun, type ProgressNote, type RunNote } from "./stored-run";
import { texts } from "./texts";
import { assertNoLeftover } from "./transfer";

export interface RunCallbacks extends HoldOptions {
  onRow?(progress: RowProgress): void;
}

export interface ResumeRequest extends RunCallbacks {
  doubtful?: DoubtfulChoice;
  /** Gives the probe and the hand-offs that the stored run was started with. */
  equip(note: RunNote): Equipment;
}

/** The run that is under way. */
interface Active {
  note: RunNote;
  /** What has been asked of it. It takes effect when the tip is empty. */
  wish?: "pause" | "cancel";
  ended: Promise<unknown>;
}

/** The worklist runs of one pump. It has at most one, which is under way or waits in the journal to be resumed. */
export class Runs {
  /** A run has begun, finished a row, or ended. */
  readonly changed = new Listeners();
  private active?: Active;
  private lastReport?: RunReport;
  private readonly ids: RunIds;

  constructor(private readonly log: PumpJournal) {
    this.ids = new RunIds(log);
    log.settled.add(() => this.changed.emit());
  }

  get stored(): StoredRun | undefined {
    return StoredRun.of(this.log);
  }

  /** The run that is under way or unfinished, or else the last that ended since the deploy. */
  get report(): RunReport | undefined {
    const { stored, active } = this;
    if (stored) return this.reportOf(stored, active ? "running" : stored.state.isPaused ? "paused" : "unfinished");
    return active ? reportOf(active.note, "running", { progress: startAt(0), seconds: 0 }) : this.lastReport;
  }

  /** Plans the list and sends nothing. */
  check(request: RunRequest, job: Job): RunReport {
    const note = planRun(this.log.pump, request, job, true);
    return reportOf(note, "checked", { progress: startAt(0), seconds: estimateSeconds(this.log.pump, note) });
  }

  /** Gives the report once the run is done, paused or cancelled. */
  async start(request: RunRequest & RunCallbacks, job: Job): Promise<RunReport> {
    const { log } = this;
    const { journal, keys } = log;
    const note = planRun(log.pump, request, job, false);
    this.ids.assertUnused(job, note.runId, this.active?.note.runId, this.stored?.runId);
    this.assertNoRun(job);
    request.probe?.assertUsable();
    return this.work("run", note, request, job, async (hold) => {
      assertNoLeftover(log);
      if (!(await journal.flush())) throw this.noJournal();
      const state = await readReadyPump(log, job);
      assertRoomFor(note.plan, state);
      const run = new StoredRun(log, note);
      const progress: ProgressNote = { progress: startAt(state.held), announced: 0, seconds: 0 };
      const begun = { [keys.run]: note, [keys.progress]: progress, [keys.position]: state.held };
      journal.note({ ...run.removal, ...begun, ...this.ids.notesFor(note.runId, "INCOMPLETE") });
      if (await journal.flush()) return this.execute(run, request, request, hold, job);
      journal.note({ ...run.removal, ...this.ids.notesFor(note.runId) });
      throw this.noJournal();
    });
  }

  /** Settles what was interrupted, and goes on. */
  async resume(request: ResumeRequest, job: Job): Promise<RunReport> {
    const { log } = this;
    if (this.active) throw new LhError("INVALID_INPUT", texts.alreadyRunning({ runId: this.active.note.runId }));
    const { note } = this.requireRun();
    return this.work("resume", note, request, job, async (hold) => {
      const run = this.requireRun();
      const equipment = request.equip(note);
      assertNoLeftover(log);
      if (!(await log.journal.flush())) throw this.noJournal();
      decideDoubt(log, run, request.doubtful);
      return this.execute(run, equipment, request, hold, job, (executor) => reconcile(log, run, executor, job));
    });
  }

  /** Resolves when the current load has been dispensed and the pump is free. */
  async pause(): Promise<RunReport> {
    if (!this.active) this.requireRun();
    await this.wish("pause");
    return this.report ?? this.throwNoRun();
  }

  /** Ends the run for good. What its tip still holds blocks transfers until the pump has been emptied. */
  async cancel(job: Job): Promise<RunReport> {
    const wasActive = this.active !== undefined;
    if (!wasActive) this.requireRun();
    await this.wish("cancel");
    // A pump that does not answer must not keep its run from being cancelled.
    if (this.stored && !this.log.pump.reservation) await this.log.settle(job).catch(() => job.signal.throwIfAborted());
    const { stored } = this;
    if (this.active) return this.cancel(job);
    if (!stored) return this.lastReport ?? this.throwNoRun();
    job.audit.runId = stored.runId;
    this.log.journal.write({ type: "outcome", ...actionOf(this.log.pump, job, "cancel"), outcome: "ok" });
    return this.close(stored, "cancelled");
  }

  private async wish(wish: Active["wish"]): Promise<void> {
    const { active } = this;
    if (!active) return;
    if (active.wish !== "cancel") active.wish = wish;
    await active.ended;
  }

  private async work(
    command: "run" | "resume",
    note: RunNote,
    options: HoldOptions,
    job: Job,
    work: (hold: PumpHold) => Promise<RunReport>,
  ): Promise<RunReport> {
    const { log } = this;
    job.details.runId = job.audit.runId = note.runId;
    job.details.delivered = 0;
    const record = (error?: unknown): void =>
      log.journal.write({ type: "outcome", ...actionOf(log.pump, job, command), ...outcomeOf(error, job) });
    const outcome = withPump(log, job, { ...options, handOffS: note.handOffS }, work).finally(() => {
      this.active = undefined;
      this.changed.emit();
    });
    this.lastReport = undefined;
    this.active = { note, ended: outcome.catch(() => undefined) };
    this.changed.emit();
    try {
      const report = await outcome;
      record();
      return report;
    } catch (error) {
      record(error);
      // Were a clog's record lost, the next stroke would clear the alarm that alone could prove it.
      void log.journal.flush();
      const notBegun = (): RunReport => reportOf(note, "checked", { progress: startAt(0), seconds: 0 });
      job.details.report = this.stored ? this.report : notBegun();
      throw error;
    }
  }

  private async execute(
    run: StoredRun,
    equipment: Equipment,
    callbacks: RunCallbacks,
    hold: PumpHold,
    job: Job,
    prepare?: (executor: Executor) => Promise<void>,
  ): Promise<RunReport> {
    const { log } = this;
    const onRow = (progress: RowProgress): void => {
      callbacks.onRow?.(progress);
      this.changed.emit();
    };
    const books = new RunBooks(log, run, job, () => this.active?.wish !== undefined, onRow);
    const executor = new Executor(log, run.plan, run.progress, job, hold, equipment, books);
    hold.hasMoved = () => executor.hasMoved;
    await prepare?.(executor);
    books.afterStep(executor.progress);
    try {
      await executor.run();
    } finally {
      // With a stroke still open, its own notes stand.
      if (!log.unsettled) log.journal.note({ [log.keys.progress]: books.stateAt(executor.progress) });
    }
    if (isComplete(run.plan, executor.progress)) return this.close(run, "done");
    if (this.active?.wish === "cancel") return this.close(run, "cancelled");
    log.journal.note({ [log.keys.progress]: { ...run.state, isPaused: true } satisfies ProgressNote });
    return this.reportOf(run, "paused");
  }

  private async close(run: StoredRun, state: "done" | "cancelled"): Promise<RunReport> {
    const { log } = this;
    const { journal, keys } = log;
    const report = (this.lastReport = this.reportOf(run, state));
    const { removal, runId } = run;
    journal.note({
      ...log.withoutClaimOn((key) => key in removal),
      ...removal,
      ...(run.holdsLiquid && { [keys.leftover]: true }),
      ...this.ids.notesFor(runId, state === "done" ? "ok" : "CANCELLED"),
      [keys.lastRun]: { runId, state, time: new Date(journal.now()).toISOString() },
    });
    this.changed.emit();
    await journal.flush();
    return report;
  }

  private reportOf(run: StoredRun, state: RunState): RunReport {
    return reportOf(run.note, state, { ...run.state, skipped: run.skipped });
  }

  private assertNoRun(job: Job): void {
    const runId = this.active?.note.runId ?? this.stored?.runId;
    if (runId === undefined) return;
    job.details.report = this.report;
    throw new LhError("UNFINISHED", this.active ? texts.alreadyRunning({ runId }) : texts.unfinishedRun({ runId }));
  }

  private requireRun(): StoredRun {
    return this.stored ?? this.throwNoRun();
  }

  private throwNoRun(): never {
    const last = this.log.journal.get<{ runId: string; state: string; time: string }>(this.log.keys.lastRun);
    throw new LhError("INVALID_INPUT", last ? texts.noRunButLast(last) : texts.noRun());
  }

  private noJournal(): LhError {
    return new LhError("CONFIG", journalTexts.runNeedsJournal({ cause: this.log.journal.fault ?? "" }));
  }
}
