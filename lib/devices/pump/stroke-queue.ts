import type { Clock } from "../../clock";
import { LhError } from "../../errors";
import { Listeners } from "../../listeners";
import type { Phrase } from "../../phrase";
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

export interface TakeOptions extends Pick<WorkKind, "alsoHolds"> {
  holder?: string;
  nested?: boolean;
}

interface Entry extends WaitingWork, WorkKind {
  job: Job;
  /** Settles the caller's promise, and never rejects. */
  run(): Promise<void>;
  reject(error: unknown): void;
  endWait(): void;
  leave(): void;
}

const cancelled = (why: Phrase): LhError => new LhError("CANCELLED", why);

/** Runs what changes one pump, one piece at a time and in order. A reservation lets only its holder through. */
export class StrokeQueue {
  readonly reservationChanged = new Listeners();
  reservation?: Reservation;
  private entries: Entry[] = [];
  private running?: Promise<void>;
  private needsTidying = false;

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

  /** The reservation with this token, also while one inside it has the pump. */
  find(token: string | undefined): Reservation | undefined {
    return this.reservation?.chain.find((reservation) => reservation.token === token);
  }

  add<Result>(job: Job, kind: WorkKind, work: () => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      job.signal.throwIfAborted();
      if (kind.isStroke && this.hasLostReservation(job)) throw cancelled(queueTexts.reservationEnded());
      const endWait = this.beginWait(job, kind);
      // Those behind are cancelled as the signal fires, so that what is sent after a stop is not caught up in it.
      const onAbort = (): void => this.drop(entry, job.signal.reason);
      const begin = async (): Promise<Result> => {
        // The work may end a reservation, which must find the queue busy.
        await Promise.resolve();
        job.signal.throwIfAborted();
        return work();
      };
      const entry: Entry = {
        ...kind,
        since: Date.now(),
        job,
        reject,
        endWait,
        leave: () => job.signal.removeEventListener("abort", onAbort),
        run: () =>
          begin().then(resolve, (error: Error) => {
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

  /** Gives the token. A message that holds the pump already keeps it, unless it asks for a nested one. */
  take(job: Job, timeoutS: number, { holder, nested, alsoHolds }: TakeOptions): Promise<string> {
    return this.add(job, { command: "reserve", alsoHolds }, () => {
      const held = this.reservation;
      const reservation = held && !nested ? held : new Reservation(timeoutS, holder, held);
      reservation.stopTimer();
      reservation.timeoutS = timeoutS;
      this.setReservation(reservation);
      return Promise.resolve(reservation.token);
    });
  }

  /** Takes its place behind the holder's own strokes. False where the message held nothing. */
  async release(job: Job): Promise<boolean> {
    if (!this.find(job.reservation)) return false;
    await this.add(job, { command: "release" }, () => Promise.resolve(this.end(job.reservation)));
    return true;
  }

  /** Ends a reservation at once, and any inside it. A clone that waited behind its own release must not run. */
  end(token: string | undefined): void {
    const ended = this.find(token);
    if (!ended) return;
    this.setReservation(ended.outer);
    const orphans = this.entries.filter(({ job, isStroke }) => isStroke && this.hasLostReservation(job));
    this.cancel(orphans, cancelled(queueTexts.reservationReleased()));
    this.advance();
  }

  /** Ends every reservation without its holder. What waits goes on only if the holder can have left no liquid. */
  free(): boolean {
    const outermost = this.reservation?.chain.at(-1);
    if (outermost?.hasRunStroke) this.cancelWaiting(cancelled(queueTexts.reservationFreed()));
    else this.end(outermost?.token);
    return outermost !== undefined;
  }

  /** Has `tidyUp` run before any further work, even if no work is under way. */
  requestTidyUp(): void {
    this.needsTidying = true;
    this.running ??= this.tidyUpAndAdvance();
  }

  cancelWaiting(reason: LhError): void {
    this.cancel(this.entries, reason);
    this.setReservation(undefined);
  }

  private isHeldBy({ reservation }: Job): boolean {
    return reservation !== undefined && reservation === this.reservation?.token;
  }

  private hasLostReservation(job: Job): boolean {
    return job.reservation !== undefined && !this.find(job.reservation);
  }

  /** Notes on the message's other reservations that it waits here, unless that closes a circle. Gives the undo. */
  private beginWait(job: Job, { alsoHolds = [] }: WorkKind): () => void {
    const others = this.find(job.reservation) ? [] : alsoHolds.filter(({ queue }) => queue !== this);
    const held = others.flatMap(({ queue, token }) => queue.find(token) ?? []);
    if (this.reservation?.waitsForAnyOf(held)) {
      // A pump that the message has not used yet can go to the next in line at once.
      for (const { queue, token } of others) if (!queue.find(token)?.hasRunStroke) queue.end(token);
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
      for (const each of reservation.chain) each.hasRunStroke = true;
    } else {
      reservation?.startTimer(this.clock, () =>
        this.cancelWaiting(cancelled(queueTexts.reservationTimedOut({ seconds: reservation.timeoutS }))),
      );
    }
    if (entry) this.running = this.runEntry(entry);
  }

  private async runEntry(entry: Entry): Promise<void> {
    entry.endWait();
    await entry.run();
    entry.leave();
    await this.tidyUpAndAdvance();
  }

  private async tidyUpAndAdvance(): Promise<void> {
    do {
      this.needsTidying = false;
      await this.tidyUp();
    } while (this.needsTidying);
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
