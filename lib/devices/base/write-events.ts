import { Listeners } from "../../listeners";
import type { Job } from "./job";

/** A change that was asked of a device, and how it ended. `command` is a row's name, `off` or `stop`. */
export interface WriteEvent {
  command: string;
  value: unknown;
  job: Job;
  error?: unknown;
}

/** Tells its listeners of each change when it has ended. The writes that a change is made of are not told apart. */
export class WriteEvents extends Listeners<WriteEvent> {
  private readonly underWay = new WeakSet<Job>();

  /** Runs a change. */
  async around<Result>(change: WriteEvent, work: () => Promise<Result>): Promise<Result> {
    if (this.underWay.has(change.job)) return work();
    this.underWay.add(change.job);
    let event = change;
    try {
      return await work();
    } catch (error) {
      event = { ...change, error };
      throw error;
    } finally {
      this.underWay.delete(change.job);
      this.emit(event);
    }
  }
}
