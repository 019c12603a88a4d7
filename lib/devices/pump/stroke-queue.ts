import type { Clock } from "../../clock";
import { LhError } from "../../errors";
import { Listeners } from "../../listeners";
import type { Text } from "../../phrase";
import type { Job } from "../base/job";
import { queueTexts } from "./queue-texts";
import { Reservation } from "./reservation";

/** A message that waits for a pump. */
export interface WaitingWork {
  command: string;
  /** Epoch ms. */
  since: number;
}

/** What a piece of work is, as far as the queue cares. */
export interface WorkKind {
  command: string;
  isStroke?: boolean;
  /** The message's reservations on other pumps. */
  alsoHolds?: { queue: StrokeQueue; token: string }[];
}

interface Entry extends WaitingWork, WorkKind {
  job: Job;
  /** Settles the caller's promise, and never rejects. */
  run(): Promise<void>;
  reject(error: unknown): void;
  endWait(): void;
  leave(): void;
}

const cancelled = (why: Text): LhError => new LhError("CANCELLED", why);

/** Runs what changes one pump, one piece at a time and in order. A reservation lets only its holder through. */
export class StrokeQueue {
  readonly reservationChanged = new Listeners();
  reservation?: Reservation;
  private entries: Entry[] = [];
  private running?: Promise<void>;

  /** `tidyUp` runs after each piece of work has had its outcome, and before the next begins. */
  constructor(
    private readonly clock: Clock,
    private readonly tidyUp: () => Promise<void> | undefined,
  ) {}

  /** Resolves when the work under way, and its tidying up, are over. */
  get idle(): Promise<void> {
    return this.running ?? Promise.resolve();
  }

  get waiting(): WaitingWork[] {
    return this.entries.map(({ command, since }) => ({ command, since }));
  }

  isHeldBy({ reservation }: Pick<Job, "reservation">): boolean {
    return reservation !== undefined && reservation === this.reservation?.token;
  }

  add<Result>(job: Job, kind: WorkKind, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      job.signal.throwIfAborted();
      if (kind.isStroke && this.hasLostReservation(job)) throw cancelled(queueTexts.reservationEnded());
      const endWait = this.beginWait(job, kind);
      // Those behind are cancelled as the signal fires, so that what is sent after a stop is not caught up in it.
      const onAbort = (): void => this.drop(entry, job.signal.reason);
      const entry: Entry = {
        ...kind,
        since: Date.now(),
        job,
        reject,
        endWait,
        leave: () => job.signal.removeEventListener("abort", onAbort),
        run: () =>
          work().then(resolve, (error: Error) => {
            if (!job.signal.aborted) this.drop(entry, error);
            reject(error);
          }),
      };
      job.signal.addEventListener("abort", onAbort);
      this.entries.push(entry);
      if (this.running || this.reservation) job.report({ is: "waiting" });
      this.advance();
    });
  }

  /** Gives the token. A message that holds the pump already keeps it. */
  take(job: Job, timeoutS: number, holder?: string, alsoHolds?: WorkKind["alsoHolds"]): Promise<string> {
    return this.add(job, { command: "reserve", alsoHolds }, () => {
      const reservation = this.reservation ?? new Reservation(timeoutS, holder);
      reservation.stopTimer();
      reservation.timeoutS = timeoutS;
      this.setReservation(reservation);
      return Promise.resolve(reservation.token);
    });
  }

  /** Takes its place behind the holder's own strokes. False where the message held nothing. */
  async release(job: Job): Promise<boolean> {
    if (!this.isHeldBy(job)) return false;
    await this.add(job, { command: "release" }, () => {
      if (this.isHeldBy(job)) this.setReservation(undefined);
      return Promise.resolve();
    });
    return true;
  }

  /** Ends the reservation without its holder. What waits goes on only if the holder can have left no liquid. */
  free(): boolean {
    if (!this.reservation) return false;
    if (this.reservation.hasRunStroke) this.cancelWaiting(cancelled(queueTexts.reservationFreed()));
    this.setReservation(undefined);
    this.advance();
    return true;
  }

  cancelWaiting(reason: LhError): void {
    this.cancel(this.entries, reason);
    this.setReservation(undefined);
  }

  private hasLostReservation(job: Job): boolean {
    return job.reservation !== undefined && !this.isHeldBy(job);
  }

  /** Notes on the message's other reservations that it waits here, unless that closes a circle. Gives the undo. */
  private beginWait(job: Job, { alsoHolds = [] }: WorkKind): () => void {
    const others = alsoHolds.filter(({ queue, token }) => queue !== this && queue.isHeldBy({ reservation: token }));
    const held = this.isHeldBy(job) ? [] : others.flatMap(({ queue }) => queue.reservation ?? []);
    if (this.reservation?.waitsForAnyOf(held)) {
      // A pump that the message has not used yet can go to the next in line at once.
      for (const { queue } of others) if (!queue.reservation?.hasRunStroke) queue.free();
      throw cancelled(queueTexts.circle());
    }
    const wait = { pump: this };
    for (const { waitsFor } of held) waitsFor.add(wait);
    return () => held.forEach(({ waitsFor }) => waitsFor.delete(wait));
  }

  private advance(): void {
    if (this.running) return;
    const { reservation } = this;
    const index = reservation ? this.entries.findIndex(({ job }) => this.isHeldBy(job)) : 0;
    const [entry] = index < 0 ? [] : this.entries.splice(index, 1);
    if (reservation && entry?.isStroke) {
      reservation.stopTimer();
      reservation.hasRunStroke = true;
    } else {
      reservation?.startTimer(this.clock, () =>
        this.cancelWaiting(cancelled(queueTexts.reservationTimedOut({ seconds: reservation.timeoutS }))),
      );
    }
    if (entry) this.running = this.runEntry(entry);
  }

  private async runEntry(entry: Entry): Promise<void> {
    entry.endWait();
    // A clone that waited behind its own release must not run unreserved.
    if (entry.isStroke && this.hasLostReservation(entry.job)) {
      await Promise.resolve(entry.reject(cancelled(queueTexts.reservationReleased())));
    } else await entry.run();
    entry.leave();
    await this.tidyUp();
    this.running = undefined;
    this.advance();
  }

  /** An entry has failed or been cancelled. If it is a stroke, those behind it counted on it. */
  private drop(entry: Entry, error: unknown): void {
    const index = this.entries.indexOf(entry);
    const reason = cancelled(queueTexts.strokeAheadFailed());
    if (index >= 0) this.cancel([entry], error);
    if (!entry.isStroke) return;
    if (index < 0 || this.isHeldBy(entry.job)) return this.cancelWaiting(reason);
    const behind = this.entries.slice(index).filter(({ job }) => !this.isHeldBy(job));
    this.cancel(behind, reason);
  }

  private cancel(entries: Entry[], reason: unknown): void {
    const leaving = new Set(entries);
    this.entries = this.entries.filter((entry) => !leaving.has(entry));
    for (const entry of leaving) {
      entry.endWait();
      entry.leave();
      entry.reject(reason);
    }
  }

  private setReservation(reservation: Reservation | undefined): void {
    if (reservation === this.reservation) return;
    this.reservation?.stopTimer();
    this.reservation = reservation;
    this.reservationChanged.emit();
  }
}
