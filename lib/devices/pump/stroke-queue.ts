import { randomUUID } from "node:crypto";
import type { Clock } from "../../clock";
import { LhError } from "../../errors";
import type { Job } from "../base/job";

interface Entry {
  job: Job;
  isStroke: boolean;
  /** Settles the caller's promise, and never rejects. */
  run(): Promise<void>;
  reject(error: unknown): void;
  leave(): void;
}

interface Reservation {
  token: string;
  timeoutS: number;
  cancelTimer?: () => void;
}

const cancelled = (why: string): LhError =>
  new LhError("CANCELLED", `${why}, so this message did not move the plunger.`);

/** Runs what changes one pump, one piece at a time and in order. A reservation lets only its holder through. */
export class StrokeQueue {
  private waiting: Entry[] = [];
  private running?: Promise<void>;
  private reservation?: Reservation;

  /** `tidyUp` runs after each piece of work has had its outcome, and before the next begins. */
  constructor(
    private readonly clock: Clock,
    private readonly tidyUp: () => Promise<void> | undefined,
  ) {}

  /** Resolves when the work under way, and its tidying up, are over. */
  get idle(): Promise<void> {
    return this.running ?? Promise.resolve();
  }

  isHeldBy({ reservation }: Job): boolean {
    return reservation !== undefined && reservation === this.reservation?.token;
  }

  add<Result>(job: Job, isStroke: boolean, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      job.signal.throwIfAborted();
      if (isStroke && job.reservation !== undefined && !this.isHeldBy(job)) {
        throw new LhError("CANCELLED", "this message's reservation has ended. Release it, or reserve the pump again.");
      }
      // Those behind are cancelled as the signal fires, so that what is sent after a stop is not caught up in it.
      const onAbort = (): void => this.drop(entry, job.signal.reason);
      const entry: Entry = {
        job,
        isStroke,
        reject,
        leave: () => job.signal.removeEventListener("abort", onAbort),
        run: () =>
          work().then(resolve, (error: Error) => {
            if (!job.signal.aborted) this.drop(entry, error);
            reject(error);
          }),
      };
      job.signal.addEventListener("abort", onAbort);
      this.waiting.push(entry);
      if (this.running || this.reservation) job.report({ is: "waiting" });
      this.advance();
    });
  }

  /** Gives the token. A message that holds the pump already keeps it. */
  take(job: Job, timeoutS: number): Promise<string> {
    return this.add(job, false, () => {
      this.stopReservationTimer();
      this.reservation = { token: this.reservation?.token ?? randomUUID(), timeoutS };
      return Promise.resolve(this.reservation.token);
    });
  }

  /** Takes its place behind the holder's own strokes. False where the message held nothing. */
  async release(job: Job): Promise<boolean> {
    if (!this.isHeldBy(job)) return false;
    await this.add(job, false, () => Promise.resolve(this.endReservation()));
    return true;
  }

  cancelWaiting(reason: LhError): void {
    this.endReservation();
    this.cancel(this.waiting, reason);
  }

  private advance(): void {
    if (this.running) return;
    const index = this.reservation ? this.waiting.findIndex(({ job }) => this.isHeldBy(job)) : 0;
    const [entry] = index < 0 ? [] : this.waiting.splice(index, 1);
    if (entry?.isStroke) this.stopReservationTimer();
    else this.startReservationTimer();
    if (entry) this.running = this.runEntry(entry);
  }

  private async runEntry(entry: Entry): Promise<void> {
    const { job, isStroke } = entry;
    // A clone that waited behind its own release must not run unreserved.
    if (isStroke && job.reservation !== undefined && !this.isHeldBy(job)) {
      await Promise.resolve(entry.reject(cancelled("its reservation was released")));
    } else await entry.run();
    entry.leave();
    await this.tidyUp();
    this.running = undefined;
    this.advance();
  }

  /** An entry has failed or been cancelled. If it is a stroke, those behind it counted on it. */
  private drop(entry: Entry, error: unknown): void {
    const index = this.waiting.indexOf(entry);
    const reason = cancelled("a stroke ahead of it failed");
    if (index >= 0) this.cancel([entry], error);
    if (!entry.isStroke) return;
    if (index < 0 || this.isHeldBy(entry.job)) this.cancelWaiting(reason);
    else
      this.cancel(
        this.waiting.slice(index).filter(({ job }) => !this.isHeldBy(job)),
        reason,
      );
  }

  private cancel(entries: Entry[], reason: unknown): void {
    const leaving = new Set(entries);
    this.waiting = this.waiting.filter((entry) => !leaving.has(entry));
    for (const entry of leaving) {
      entry.leave();
      entry.reject(reason);
    }
  }

  private startReservationTimer(): void {
    const { reservation } = this;
    if (!reservation) return;
    reservation.cancelTimer ??= this.clock.after(reservation.timeoutS * 1000, () =>
      this.cancelWaiting(cancelled(`a reservation ran out after ${reservation.timeoutS} s without a stroke`)),
    );
  }

  private stopReservationTimer(): void {
    this.reservation?.cancelTimer?.();
    if (this.reservation) this.reservation.cancelTimer = undefined;
  }

  private endReservation(): void {
    this.stopReservationTimer();
    this.reservation = undefined;
  }
}
