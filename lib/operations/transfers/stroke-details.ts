import type { Details } from "../../details";
import type { Job } from "../../devices/base/job";
import type { StrokeStep } from "./step-stroke";

const MOST_WARNINGS = 5;

/** Gathers what each stroke of a transfer or run has found into the `msg.lh` of the whole. */
export class StrokeDetails {
  /** What a hand-off tells of the work so far: the last stroke that moved liquid, with the latest position. */
  last: Details = {};
  private readonly warnings = new Set<string>();

  constructor(private readonly job: Job) {}

  add({ stroke: { name, value }, purpose }: StrokeStep, details: Details): void {
    const { heldBefore, held, free, warning, alarm, resends, curve, profile } = details;
    const whole = this.job.details;
    whole.heldBefore ??= heldBefore;
    if (held !== undefined) Object.assign(whole, { held, free });
    if (alarm) whole.alarm = alarm;
    if (curve) Object.assign(whole, { curve, profile });
    if (resends) whole.resends = (whole.resends ?? 0) + resends;
    if (warning && this.warnings.size < MOST_WARNINGS && !this.warnings.has(warning)) {
      this.warnings.add(warning);
      this.job.warn(warning);
    }
    const own = { ...details, command: name, unit: "µL", ...(typeof value === "number" && { commanded: value }) };
    // The trailing air must not hide the aspiration's curve from the destination's hand-off.
    const followsDraw = purpose === "air" && this.last.command === "aspirate" && this.last.curve;
    this.last = followsDraw ? { ...this.last, held, free } : own;
  }
}
