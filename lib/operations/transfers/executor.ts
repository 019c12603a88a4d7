import type { Job } from "../../devices/base/job";
import type { Probe } from "../../devices/probe/probe";
import { LhError } from "../../errors";
import type { Notes } from "../../journal/record";
import { isSamePlace, type Place } from "../../liquid/transfer-steps";
import { caseOf, type StrokeCase } from "../journalling/consequences";
import type { PumpJournal } from "../journalling/pump-journal";
import { payloadOf, StepFailure, type HandOff, type HandOffs } from "./hand-offs";
import { afterStep, duringStep, isComplete, sourceAt, stepsAt, tipContent, type Plan, type Progress } from "./progress";
import type { PumpHold } from "./pump-hold";
import { StrokeDetails } from "./stroke-details";
import { jobForStep, optionsForStep, type StrokeStep } from "./step-stroke";
import { texts } from "./texts";

/** What a transfer or run needs besides its pump. */
export interface Equipment {
  probe?: Probe;
  /** Without it, the needle is taken to be wherever it must be. */
  handOff?: { timeoutS: number; waiting: HandOffs; send(handOff: HandOff): void };
}

/** What differs between a transfer and a run. */
export interface Bookkeeping {
  partOf: "transfer" | "run";
  /** The journal's notes for this progress. */
  notesFor(progress: Progress, strokeCase: StrokeCase): Notes;
  afterStep?(progress: Progress): void;
  /** For the node's status. */
  count(progress: Progress): { done: number; of: number };
  /** Asked whenever the tip is empty. */
  shouldPause?(): boolean;
}

/** Backlash and cut-off move the position a little, as they do a stroke's travel. */
export function positionSlack(capacity: number, tipContent: number): number {
  return Math.max(0.5, Math.min(1 + 0.003 * capacity, tipContent / 2));
}

/** Makes the steps of a plan one by one, each as an ordinary stroke, and tells the journal what each one means. */
export class Executor {
  /** Whether a stroke of this executor has moved the plunger, or may have. */
  hasMoved = false;
  /** The position after the last stroke, or as a resume has found it. */
  position?: number;
  private place?: Place;
  private readonly details: StrokeDetails;

  constructor(
    private readonly log: PumpJournal,
    private readonly plan: Plan,
    public progress: Progress,
    private readonly job: Job,
    private readonly hold: PumpHold,
    private readonly equipment: Equipment,
    private readonly books: Bookkeeping,
  ) {
    this.details = new StrokeDetails(job);
  }

  /** Resolves when the plan is complete, or has been paused. */
  async run(): Promise<void> {
    const { plan, books } = this;
    while (!isComplete(plan, this.progress)) {
      if (this.progress.step === 0 && books.shouldPause?.()) return;
      const step = stepsAt(plan, this.progress)[this.progress.step];
      if (!step) throw new RangeError(`The plan has no step ${JSON.stringify(this.progress)}.`);
      await this.goTo(step.place);
      if (step.stroke) {
        await this.stroke({ ...step, stroke: step.stroke }, (now) => ({
          whileUnknown: duringStep(plan, now, step),
          ifFinished: afterStep(plan, now),
          ifNotStarted: now,
        }));
      } else this.note(afterStep(plan, this.progress));
      books.afterStep?.(this.progress);
      this.job.report({ is: "steps", ...books.count(this.progress) });
    }
  }

  /** Pushes out what a spoiled tip holds, at its place. The tip counts as spoiled until it has been found empty. */
  async discard(place: Place, volume: number | "all"): Promise<void> {
    await this.goTo(place);
    const step: StrokeStep = { place, stroke: { name: "dispense", value: volume }, purpose: "discard" };
    await this.stroke(step, (now) => ({ whileUnknown: now, ifFinished: now, ifNotStarted: now }));
  }

  /** Records progress that no stroke has made. */
  note(progress: Progress, more?: Notes): void {
    this.progress = progress;
    this.log.journal.note({ ...this.books.notesFor(progress, "ifNotStarted"), ...more });
  }

  private async goTo(place: Place): Promise<void> {
    const { handOff } = this.equipment;
    const { token: reservation, signal } = this.hold;
    if (!handOff || isSamePlace(place, this.place)) return;
    this.job.report({ is: "steps", ...this.books.count(this.progress), waitsFor: place.well ?? place.at });
    const send = (step: string): void =>
      handOff.send({ payload: payloadOf(place), step, reservation, details: this.details.last });
    try {
      await handOff.waiting.wait(this.log.pump.bus.clock, place, handOff.timeoutS, signal, send);
      this.place = place;
      this.job.report({ is: "steps", ...this.books.count(this.progress) });
    } catch (error) {
      if (error instanceof StepFailure && error.isBadAspiration && this.details.last.command === "aspirate") {
        this.note({ ...this.progress, spoiled: sourceAt(this.plan, this.progress) });
      }
      throw error;
    }
  }

  private async stroke(step: StrokeStep, casesFrom: (now: Progress) => Record<StrokeCase, Progress>): Promise<void> {
    const { log, plan, books, job, hold } = this;
    const { stroke } = step;
    const options = optionsForStep(step, plan.technique, this.equipment.probe);
    const part = jobForStep(step, plan, job, options.probe);
    part.reservation = hold.token;
    // Work that has begun is finished.
    if (!this.hasMoved) part.expiresAt = job.expiresAt;
    let cases: Record<StrokeCase, Progress> | undefined;
    let proved: StrokeCase = "ifNotStarted";
    log.steps.set(part, ({ before }) => {
      const known = (cases = casesFrom(this.startingAt(before.held)));
      const notes = (strokeCase: StrokeCase): Notes => books.notesFor(known[strokeCase], strokeCase);
      const [whileUnknown, ifFinished] = [notes("whileUnknown"), notes("ifFinished")];
      return { whileUnknown, ifFinished, ifNotStarted: notes("ifNotStarted"), partOf: books.partOf };
    });
    options.onEnd = (end) => {
      proved = caseOf(end, books.partOf);
      this.progress = cases?.[proved] ?? this.progress;
      this.hasMoved ||= proved !== "ifNotStarted";
      this.position = end.after?.held;
      if (proved === "ifFinished") job.details.delivered = (job.details.delivered ?? 0) + (step.portion?.volume ?? 0);
    };

    const passOnCancel = (): void => part.cancel(hold.signal.reason as LhError);
    job.signal.throwIfAborted();
    log.pump.track(part);
    job.signal.addEventListener("abort", passOnCancel);
    try {
      await log.pump.stroke(stroke, part, options);
    } finally {
      job.signal.removeEventListener("abort", passOnCancel);
      log.pump.untrack(part);
      this.details.add(step, part.details);
    }
    if ((proved as StrokeCase) === "whileUnknown") {
      throw new LhError("OUTCOME_UNKNOWN", texts.unwatched({ stroke: stroke.name }));
    }
  }

  /** The progress for a stroke that starts here. The flow may use the pump in a hand-off, but not spend the load. */
  private startingAt(held: number): Progress {
    const { plan, progress, position = held } = this;
    if (progress.spoiled) return progress;
    const content = tipContent(plan, progress);
    if (content === 0) return { ...progress, base: held };
    if (Math.abs(held - position) <= positionSlack(this.log.pump.model.capacity, content)) return progress;
    throw new LhError("UNFINISHED", texts.loadChanged({ expected: position, held }));
  }
}
