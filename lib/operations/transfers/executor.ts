import type { Audit } from "../../audit";
import type { Details } from "../../details";
import { Job } from "../../devices/base/job";
import type { Probe } from "../../devices/probe/probe";
import { curveProfile } from "../../devices/pump/dosing";
import type { PumpStrokeOptions } from "../../devices/pump/pump";
import type { Stroke } from "../../devices/pump/stroke";
import { LhError } from "../../errors";
import type { Notes } from "../../journal/record";
import { isSamePlace, type Place, type Step } from "../../liquid/transfer-steps";
import { caseOf, type StrokeCase } from "../journalling/consequences";
import type { PumpJournal } from "../journalling/pump-journal";
import { payloadOf, StepFailure, type HandOff, type HandOffs } from "./hand-offs";
import { afterStep, duringStep, isComplete, sourceAt, stepsAt, tipContent, type Plan, type Progress } from "./progress";
import type { PumpHold } from "./pump-hold";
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
  afterStep(progress: Progress): void;
  /** For the node's status. */
  count(progress: Progress): { done: number; of: number };
  /** Asked whenever the tip is empty. */
  shouldPause?(): boolean;
}

type AnyStep = Omit<Step, "stroke"> & { stroke?: Stroke };

/** Backlash and cut-off move the position a little, as they do a stroke's travel. */
export function positionSlack(capacity: number, tipContent: number): number {
  return Math.max(0.5, Math.min(1 + 0.003 * capacity, tipContent / 2));
}

/** Makes the steps of a plan one by one, each as an ordinary stroke, and tells the journal what each one means. */
export class Executor {
  /** Whether a stroke of this executor has moved the plunger, or may have. */
  hasMoved = false;
  private place?: Place;
  /** The position after the last stroke. */
  private position?: number;
  /** What a hand-off tells of the work so far: the last stroke that moved liquid, with the latest position. */
  private lastStroke: Details = {};
  private readonly warnings = new Set<string>();

  constructor(
    private readonly log: PumpJournal,
    private readonly plan: Plan,
    public progress: Progress,
    private readonly job: Job,
    private readonly hold: PumpHold,
    private readonly equipment: Equipment,
    private readonly books: Bookkeeping,
  ) {}

  /** Resolves when the plan is complete, or has been paused. */
  async run(): Promise<void> {
    const { plan, books } = this;
    while (!isComplete(plan, this.progress)) {
      if (this.progress.step === 0 && books.shouldPause?.()) return;
      const step = stepsAt(plan, this.progress)[this.progress.step];
      if (!step) throw new RangeError(`The plan has no step ${JSON.stringify(this.progress)}.`);
      await this.goTo(step.place);
      if (step.stroke) {
        await this.stroke(step, (now) => ({
          whileUnknown: duringStep(plan, now, step),
          ifFinished: afterStep(plan, now),
          ifNotStarted: now,
        }));
      } else this.note(afterStep(plan, this.progress));
      books.afterStep(this.progress);
      this.job.report({ is: "steps", ...books.count(this.progress) });
    }
  }

  /** Empties a spoiled tip at its place, and goes on from `next`. */
  async discard(place: Place, volume: number | "all", next: Progress): Promise<void> {
    await this.goTo(place);
    const step: AnyStep = { place, stroke: { name: "dispense", value: volume }, purpose: "discard" };
    await this.stroke(step, (now) => ({ whileUnknown: now, ifFinished: next, ifNotStarted: now }));
  }

  /** Records progress that no stroke has made. */
  note(progress: Progress): void {
    this.progress = progress;
    this.log.journal.note(this.books.notesFor(progress, "ifNotStarted"));
  }

  private async goTo(place: Place): Promise<void> {
    const { handOff } = this.equipment;
    const { token: reservation, signal } = this.hold;
    if (!handOff || isSamePlace(place, this.place)) return;
    this.job.report({ is: "steps", ...this.books.count(this.progress), waitsFor: place.well ?? place.at });
    const send = (step: string): void =>
      handOff.send({ payload: payloadOf(place), step, reservation, details: this.lastStroke });
    try {
      await handOff.waiting.wait(this.log.pump.bus.clock, place, handOff.timeoutS, signal, send);
      this.place = place;
      this.job.report({ is: "steps", ...this.books.count(this.progress) });
    } catch (error) {
      if (error instanceof StepFailure && error.isBadAspiration && this.lastStroke.command === "aspirate") {
        this.note({ ...this.progress, spoiled: sourceAt(this.plan, this.progress) });
      }
      throw error;
    }
  }

  private async stroke(step: AnyStep, casesFrom: (now: Progress) => Record<StrokeCase, Progress>): Promise<void> {
    const { log, books, job, hold } = this;
    const stroke = step.stroke as Stroke;
    const options = this.optionsFor(step, stroke);
    const part = this.jobFor(step, options.probe);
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
      this.collect(step, stroke, part.details);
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

  private optionsFor(step: AnyStep, { name }: Stroke): PumpStrokeOptions {
    const { liquid } = this.plan.technique;
    const speeds = { aspirate: liquid?.aspirateSpeed, dispense: liquid?.dispenseSpeed };
    if (name !== "aspirate" && name !== "dispense") return { speed: speeds.aspirate ?? speeds.dispense };
    const { volume } = step;
    const options = { speed: speeds[name], keepsSpeed: true };
    if (volume === undefined) return options;
    const profile = (speed: number): string => curveProfile(name, volume, speed, liquid);
    return { ...options, delayS: liquid?.[`${name}Delay`], probe: this.equipment.probe, profile };
  }

  /** Each stroke has a job of its own, so that its curve and its positions are its own. */
  private jobFor({ row, purpose, volume, place }: AnyStep, probe?: Probe): Job {
    const { job, plan } = this;
    const { from, to, fromPlate, toPlate, line } = plan.doses[row ?? -1] ?? {};
    const own: Audit = place.at === "source" ? { from: place.well, fromPlate: place.plate } : {};
    const part = new Job();
    Object.assign(part.audit, job.audit, { from, to, fromPlate, toPlate, line }, own, { purpose, probe: probe?.name });
    part.audit.liquid = plan.technique.liquid?.name;
    part.asked = volume;
    part.language = job.language;
    part.reservation = this.hold.token;
    // Work that has begun is finished.
    if (!this.hasMoved) part.expiresAt = job.expiresAt;
    return part;
  }

  private collect(step: AnyStep, { name, value }: Stroke, details: Details): void {
    const { heldBefore, held, free, warning, alarm, resends, curve, profile } = details;
    const whole = this.job.details;
    whole.heldBefore ??= heldBefore;
    if (held !== undefined) Object.assign(whole, { held, free });
    if (alarm) whole.alarm = alarm;
    if (curve) Object.assign(whole, { curve, profile });
    if (resends) whole.resends = (whole.resends ?? 0) + resends;
    if (warning && this.warnings.size < 5 && !this.warnings.has(warning)) {
      this.warnings.add(warning);
      this.job.warn(warning);
    }
    const own = { ...details, command: name, unit: "µL", ...(typeof value === "number" && { commanded: value }) };
    // The trailing air must not hide the aspiration's curve from the destination's hand-off.
    const followsDraw = step.purpose === "air" && this.lastStroke.command === "aspirate" && this.lastStroke.curve;
    this.lastStroke = followsDraw ? { ...this.lastStroke, held, free } : own;
  }
}
