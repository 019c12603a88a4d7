import { LhError } from "../../errors";
import { texts } from "./heater-texts";
import type { Job } from "./job";

/** The jobs that would make one heater heat, or that wait on it: those that `off` or a newer target must cancel. */
export class HeatingJobs {
  private readonly jobs = new Map<Job, Promise<unknown>>();
  private readonly overruled = new WeakSet<Job>();
  private readonly turnedOff = new WeakSet<Job>();
  /** The job whose target the heater holds. */
  private owner?: Job;

  /** Counts the job in for as long as its work lasts. */
  include<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    const result = work().finally(() => {
      this.jobs.delete(job);
      if (this.owner === job) this.owner = undefined;
    });
    this.jobs.set(job, result);
    return result;
  }

  /** The job has written a target, which ends the wait or the profile of the job before it. */
  takeOver(job: Job): void {
    const { owner } = this;
    this.owner = job;
    if (!owner || owner === job) return;
    this.overruled.add(owner);
    owner.cancel(new LhError("CANCELLED", texts.cancelledByTarget()));
  }

  /** `endsOff` is false where the heater is left as it is, as by a deploy. */
  cancelAll(reason: LhError, except?: Job, { endsOff } = { endsOff: true }): void {
    for (const job of this.jobs.keys()) {
      if (job === except) continue;
      if (endsOff) this.overruled.add(job);
      job.cancel(reason);
    }
  }

  /** Whether a newer target, `off` or a stop has decided what the heater does in this job's place. */
  wasOverruled(job: Job): boolean {
    return this.overruled.has(job);
  }

  /** The job has failed and tried to switch the heater off, and its error says how that went. */
  noteTurnedOff(job: Job): void {
    this.turnedOff.add(job);
  }

  hasTurnedOff(job: Job): boolean {
    return this.turnedOff.has(job);
  }

  idle(): Promise<unknown> {
    return Promise.allSettled(this.jobs.values());
  }
}
