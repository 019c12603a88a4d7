import { Job } from "../../devices/base/job";
import type { Probe } from "../../devices/probe/probe";
import type { Pump } from "../../devices/pump/pump";
import type { Stroke } from "../../devices/pump/stroke";
import type { Settle, StrokeEnd, StrokeIntent } from "../../devices/pump/stroke-hooks";
import { hasCode, LhError } from "../../errors";
import { ID_PREFIX } from "../../journal/command-ids";
import type { Journal } from "../../journal/journal";
import type { OpenStroke } from "../../journal/open-stroke";
import type { Action, Entry, Notes } from "../../journal/record";
import { Listeners } from "../../listeners";
import { addEffectsOnWork, caseOf, consequencesForId, type Consequences } from "./consequences";
import { actionOf, outcomeOf, warnIfUnrecorded } from "./entries";
import { pumpKeys, type PumpKeys } from "./pump-keys";
import { findOutcome, unproved, type Finding } from "./settle";
import { texts } from "./texts";

/** A transfer under way, as the history should show it if the process died now. */
export interface OpenTransfer {
  startId: string;
  entry: Omit<Entry, "time">;
}

type Open = OpenStroke<StrokeIntent>;

/** Writes each of a pump's strokes to the journal before and after it is sent, and settles one that was interrupted. */
export class PumpJournal {
  readonly keys: PumpKeys;
  /** An interrupted stroke has got its outcome. */
  readonly settled = new Listeners();
  /** Transfers and runs say here what each of their strokes means. */
  readonly steps = new WeakMap<Job, (intent: StrokeIntent) => Consequences>();

  constructor(
    readonly pump: Pump,
    readonly journal: Journal,
    readonly place: string,
    readonly findProbe: (name: string) => Probe | undefined,
  ) {
    this.keys = pumpKeys(place);
    pump.strokeObserver = (job, stroke) => {
      let sent: { open: Open; consequences: Consequences; isFlushed: boolean } | undefined;
      return {
        atTurn: (askPump) => (this.unsettled ? this.settleBefore(stroke, askPump, job) : undefined),
        beforeSend: async (intent) => void (sent = await this.recordIntent(intent, job)),
        onEnd: (end) => {
          if (!sent) return;
          this.recordEnd(sent.open, sent.consequences, end, job);
          // Were this lost while a later stroke ran, the position would be held against the wrong stroke.
          if (sent.isFlushed) journal.markUrgent();
        },
        onNotSent: (error) => {
          journal.write({ type: "outcome", ...this.actionOf(job, stroke), ...outcomeOf(error, job) });
        },
      };
    };
    if (!this.unsettled) this.recordInterruptedTransfers();
  }

  /** The stroke that was interrupted and has not been settled since. */
  get unsettled(): Open | undefined {
    const open = this.journal.get<Open>(this.keys.stroke);
    return open?.unsettledAs ? open : undefined;
  }

  /** Settles an interrupted stroke, if there is one. Rejects where the pump or its probe cannot be read. */
  async settle(job: Job): Promise<void> {
    if (this.unsettled) await this.pump.inTurn(job, (askPump) => this.settleNow(askPump, job));
  }

  /** Settles what it can and puts a speed back that was left behind, ahead of any later message. Never rejects. */
  async recover(): Promise<void> {
    const job = new Job();
    this.pump.track(job);
    await Promise.allSettled([this.settle(job), this.pump.restoreLeftSpeeds(job)]);
    this.pump.untrack(job);
  }

  /** Keeps a later settlement from changing these notes, because their work has been closed. */
  withoutClaimOn(isClosed: (key: string) => boolean): Notes {
    const open = this.unsettled;
    return open ? { [this.keys.stroke]: withoutNotes(open, isClosed) } : {};
  }

  private actionOf(job: Job, { name, value }: Stroke): Action {
    const action = actionOf(this.pump, job, name, job.asked ?? value);
    return typeof value === "number" && value !== action.value ? { ...action, commanded: value } : action;
  }

  private async recordIntent(
    intent: StrokeIntent,
    job: Job,
  ): Promise<{ open: Open; consequences: Consequences; isFlushed: boolean }> {
    const { journal, keys, unsettled } = this;
    if (unsettled) this.recordFinding(unsettled, unproved(unsettled));
    const consequences = this.steps.get(job)?.(intent) ?? consequencesForId(job, intent.stroke);
    addEffectsOnWork(consequences, intent.stroke, journal, keys);
    const { whileUnknown, ifFinished, ifNotStarted, partOf } = consequences;
    const isFlushed = job.audit.commandId !== undefined || partOf === "run" || keys.disturbed in whileUnknown;
    const action = { ...this.actionOf(job, intent.stroke), heldBefore: intent.before.held };
    const open: Open = {
      time: new Date(journal.now()).toISOString(),
      action,
      intent: { stroke: intent.stroke, before: intent.before },
      ifFinished,
      ifNotStarted,
      isStep: partOf && true,
      boot: isFlushed ? undefined : journal.disk.boot,
    };
    journal.write({ type: "intent", ...action, notes: { ...whileUnknown, [keys.stroke]: open } });
    if (isFlushed || journal.hasUrgentRecords) await journal.flush();
    else if (journal.hasImportantRecords) void journal.flush();
    if (journal.fault && partOf === "run") {
      journal.note({ ...ifNotStarted, [keys.stroke]: null });
      throw new LhError("CONFIG", texts.runNeedsJournal({ cause: journal.fault }));
    }
    return { open, consequences, isFlushed };
  }

  private recordEnd(open: Open, consequences: Consequences, end: StrokeEnd, job: Job): void {
    const { journal, keys } = this;
    const { error, after } = end;
    const wasCutOff = job.signal.aborted && !job.stopped;
    if (hasCode(error, "OUTCOME_UNKNOWN", "STOPPED") && (wasCutOff || open.isStep)) {
      // A flow that has been told how its command ended is not told otherwise later.
      const later = withoutNotes(open, (key) => !wasCutOff && key.startsWith(ID_PREFIX));
      journal.note({ [keys.stroke]: { ...later, unsettledAs: error.code } });
      // At once, while the probe's alarm still speaks of this stroke. A transfer does so once it has freed the pump.
      if (!open.isStep) void this.recover();
    } else {
      const proved = caseOf(end, consequences.partOf);
      const position = consequences.partOf === "run" && after && { [keys.position]: after.held };
      const notes = { ...(proved !== "whileUnknown" && consequences[proved]), ...position, [keys.stroke]: null };
      journal.write({ type: "outcome", ...open.action, ...outcomeOf(error, job), held: after?.held, notes });
    }
    if (open.action.probe !== undefined && (error !== undefined || end.unwatched)) journal.markImportant();
    warnIfUnrecorded(journal, job);
  }

  /** A home is the way out of any state, and a probe that is gone must not block the pump for good. */
  private async settleBefore(stroke: Stroke, askPump: Settle, job: Job): Promise<void> {
    let hasPumpAnswered = false;
    const ask: Settle = async (intent) => {
      const settlement = await askPump(intent);
      hasPumpAnswered = true;
      return settlement;
    };
    await this.settleNow(ask, job).catch((error: unknown) => {
      if (job.signal.aborted || !(hasPumpAnswered || stroke.name === "home")) throw error;
    });
  }

  private async settleNow(askPump: Settle, job: Job): Promise<void> {
    const open = this.unsettled;
    if (!open) return;
    const finding = await findOutcome(open, askPump, this.findProbe, job.signal);
    const current = this.unsettled;
    if (!current) return;
    // Its work may have been closed meanwhile.
    const claimed = (key: string): boolean => key in current.ifFinished || key in current.ifNotStarted;
    const notes = finding.notes && Object.fromEntries(Object.entries(finding.notes).filter(([key]) => claimed(key)));
    this.recordFinding(current, { ...finding, notes });
  }

  private recordFinding(open: Open, { notes, ...finding }: Finding): void {
    const { journal, keys } = this;
    const movedRun = notes && keys.progress in notes && { [keys.position]: finding.held };
    journal.write({
      type: "outcome",
      ...open.action,
      ...finding,
      sent: open.time,
      notes: { ...notes, ...movedRun, [keys.stroke]: null },
    });
    journal.markUrgent();
    if (finding.outcome !== "ok") journal.markImportant();
    this.recordInterruptedTransfers();
    this.settled.emit();
  }

  private recordInterruptedTransfers(): void {
    const { journal } = this;
    for (const [key, { startId, entry }] of [...journal.withPrefix<OpenTransfer>(this.keys.transfer)]) {
      if (startId !== journal.startId)
        journal.write({ type: "outcome", ...entry, settled: true, notes: { [key]: null } });
    }
  }
}

function withoutNotes(open: Open, isDropped: (key: string) => boolean): Open {
  const kept = (notes: Notes): Notes => Object.fromEntries(Object.entries(notes).filter(([key]) => !isDropped(key)));
  return { ...open, ifFinished: kept(open.ifFinished), ifNotStarted: kept(open.ifNotStarted) };
}
