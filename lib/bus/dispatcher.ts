import type { Clock } from "../clock";
import type { LhError } from "../errors";
import type { Connector } from "../links/link";
import { Listeners } from "../listeners";
import { addressOf, formatBytes, formatFrame, type Frame } from "../protocol/frame";
import { Failures } from "./failures";
import type { Medium } from "./medium";
import { decodeReply, PendingReplies, type Arrival, type PendingReply } from "./pending-replies";
import { PreReads } from "./pre-reads";
import { ReplyGaps } from "./reply-gaps";
import { Schedulers, type Scheduler } from "./scheduler";
import { Timing } from "./timing";
import { describeArrival, type TraceEntry } from "./trace";
import type { Transaction } from "./transaction";

/** Fewer stray bytes are the 00 or FF of a line turning round, not a damaged reply. */
const DAMAGED_REPLY_BYTES = 4;

/** What the dispatcher needs of its bus. */
export interface DispatcherHost<Data> {
  readonly clock: Clock;
  readonly connector: Connector<Data>;
  readonly timeoutMs: number;
  readonly attempts: number;
  readonly gapMs: number;
  isReady(): boolean;
  /** Counts connections. */
  epoch(): number;
  send(data: Data): void;
  /** A request has timed out, and no other is on the wire. */
  missed(): void;
  unasked(frame: Frame): void;
}

/** Puts transactions on the wire in turn, matches their replies, and retries them. */
export class Dispatcher<Data> {
  readonly pending: PendingReplies;
  readonly traced = new Listeners<TraceEntry>();
  /** How many transactions are on the wire. */
  inFlight = 0;
  /** Nothing at all has arrived since a request was sent that then timed out. A new connection proves nothing. */
  silent = false;
  private readonly clock: Clock;
  private readonly schedulers: Schedulers;
  private readonly timing: Timing;
  private readonly failures: Failures;
  private readonly preReads: PreReads;
  private readonly gaps?: ReplyGaps;
  /** Those that wait for the link to be ready or for a late reply. */
  private readonly heldUp = new Set<Scheduler>();
  private heardAt = -Infinity;

  constructor(
    private readonly medium: Medium<Data>,
    private readonly host: DispatcherHost<Data>,
  ) {
    this.clock = host.clock;
    this.pending = new PendingReplies(host.clock);
    this.pending.cleared.add(() => this.resume());
    this.schedulers = new Schedulers(host.clock, medium.kind);
    this.timing = new Timing(medium, host.timeoutMs);
    this.failures = new Failures(host.connector, medium);
    const line = { epoch: () => host.epoch(), isSilent: () => this.silent };
    this.preReads = new PreReads(medium, line, this.failures, host.attempts);
    if (host.gapMs > 0) this.gaps = new ReplyGaps(host.gapMs, medium.kind);
  }

  add(transaction: Transaction): void {
    const { station } = transaction;
    const scheduler = this.schedulers.of(station);
    station.add(transaction);
    scheduler.join(station);
    this.advance(scheduler);
  }

  resume(): void {
    if (this.heldUp.size === 0) return;
    const waiting = [...this.heldUp];
    this.heldUp.clear();
    for (const scheduler of waiting) this.advance(scheduler);
  }

  /** The link is gone. Replies stay pending, since a gateway may deliver them on the next connection. */
  abandon(error: LhError): void {
    for (const scheduler of this.schedulers.all) {
      scheduler.stopTimers();
      scheduler.current?.reject(error);
      if (scheduler.current) this.release(scheduler, scheduler.current);
    }
  }

  receive(data: Data): void {
    const now = (this.heardAt = this.clock.now());
    this.silent = false;
    for (const frame of this.medium.decode(data, now)) {
      const arrival = this.pending.take(frame);
      if (this.traced.any) this.traced.emit(describeArrival(frame, arrival));
      if (arrival) this.accept(arrival, now);
      else {
        this.gaps?.noteUnasked(addressOf(frame), now);
        this.host.unasked(frame);
      }
    }
  }

  private advance(scheduler: Scheduler): void {
    if (scheduler.current) return;
    if (!this.host.isReady()) return void this.heldUp.add(scheduler);
    const now = this.clock.now();
    let resumeAt = Infinity;
    const next = scheduler.pick((transaction) => {
      const pending = this.pending.get(transaction.exchange.replyKey);
      // A retry may go ahead: the reply to either attempt answers it.
      if (pending && pending.transaction !== transaction) {
        this.heldUp.add(scheduler);
        return false;
      }
      const readyAt = this.gaps?.readyAt(transaction.station) ?? now;
      if (readyAt > now) resumeAt = Math.min(resumeAt, readyAt);
      return readyAt <= now;
    });
    if (next) {
      if (this.preReads.insertBefore(next)) return this.advance(scheduler);
      const silenceMs = this.silenceNeededMs(scheduler, next, now);
      if (silenceMs <= 0) return this.begin(scheduler, next, now);
      resumeAt = now + silenceMs;
    }
    if (resumeAt < Infinity) scheduler.pause.set(resumeAt, () => this.advance(scheduler));
  }

  /** A line that babbles never falls silent, so the wait ends after one timeout. */
  private silenceNeededMs(scheduler: Scheduler, { exchange }: Transaction, now: number): number {
    const neededMs = this.medium.silenceNeededMs(exchange.frames[0], now);
    const since = scheduler.awaitsSilenceSince ?? now;
    const waits = neededMs > 0 && now - since <= Math.max(this.timing.timeoutMs, 2 * neededMs);
    scheduler.awaitsSilenceSince = waits ? since : undefined;
    return waits ? neededMs : 0;
  }

  private begin(scheduler: Scheduler, transaction: Transaction, now: number): void {
    const { exchange, station, options } = transaction;
    const waitMs = Math.min(
      this.timing.replyWaitMs(exchange, station.offline && transaction.isRoutine),
      (options.longestWaitMs ?? Infinity) + this.medium.wireMs(exchange),
    );
    this.pending.add(transaction, this.medium.echo === "present");
    scheduler.begin(transaction);
    this.inFlight++;
    transaction.beginAttempt(now, waitMs, this.medium.strayBytes);
    this.sendNextFrame(scheduler, transaction);
  }

  private sendNextFrame(scheduler: Scheduler, transaction: Transaction): void {
    const frame = transaction.takeFrame();
    if (!frame) return this.timedOut(scheduler, transaction);
    const now = this.clock.now();
    scheduler.timeout.set(now + transaction.frameWaitMs, () => this.sendNextFrame(scheduler, transaction));
    this.host.send(this.medium.encode(frame, now));
    if (!this.traced.any) return;
    const { command, value } = transaction.exchange;
    this.traced.emit({ direction: "tx", raw: formatFrame(frame), device: transaction.station.name, command, value });
  }

  private accept({ pending, is }: Arrival, now: number): void {
    const { transaction } = pending;
    if (is === "echo") {
      this.medium.noteEcho(true);
      transaction.sawEcho = true;
      return;
    }
    this.gaps?.noteReply(transaction.station, now);
    if (is === "unreadable") transaction.sawUnreadable = true;
    else if (transaction.inFlight) {
      if (is === "reply") this.replied(this.schedulers.of(transaction.station), pending);
    } else {
      if (is === "reply") this.deliver(pending);
      if (pending.frames <= 0) this.pending.clear(pending);
    }
  }

  private replied(scheduler: Scheduler, pending: PendingReply): void {
    const { transaction } = pending;
    scheduler.timeout.clear();
    if (!transaction.allFramesSent) {
      // That acknowledged a part: the reply to the whole is still to come.
      transaction.partsAcknowledged = true;
      pending.frames++;
      pending.parts.clear();
      return this.sendAfterGap(scheduler, transaction);
    }
    const clean = !transaction.sawEcho && this.medium.strayBytes === transaction.strayBytesBefore;
    if (clean && !transaction.exchange.echoCheck) this.medium.noteEcho(false);
    this.deliver(pending);
    this.release(scheduler, transaction);
    this.advance(scheduler);
  }

  private sendAfterGap(scheduler: Scheduler, transaction: Transaction): void {
    const readyAt = this.gaps?.readyAt(transaction.station) ?? -Infinity;
    if (readyAt <= this.clock.now()) this.sendNextFrame(scheduler, transaction);
    else scheduler.timeout.set(readyAt, () => this.sendAfterGap(scheduler, transaction));
  }

  private deliver(pending: PendingReply): void {
    const { transaction } = pending;
    this.failures.anyAnswered = true;
    transaction.station.noteAnswer();
    try {
      const result = decodeReply(pending);
      if (transaction.settled) transaction.options.onLateReply?.(result);
      else transaction.resolve(result);
    } catch (error) {
      transaction.reject(error);
    }
  }

  private timedOut(scheduler: Scheduler, transaction: Transaction): void {
    const { failures, medium } = this;
    const { station, exchange } = transaction;
    if (this.heardAt <= transaction.startedAt) this.silent = true;
    if (medium.strayBytes - transaction.strayBytesBefore >= DAMAGED_REPLY_BYTES) {
      transaction.sawUnreadable = true;
      this.gaps?.noteReply(station, this.heardAt);
    }
    const error = failures.unanswered(transaction);
    transaction.noteMiss(this.silent && medium.kind === "can" ? failures.onSilentCan(transaction) : error);
    station.noteMiss(() => failures.offline(station, error), this.clock.now(), this.timing.offlinePauseMs(exchange));
    const stray = medium.takeStray();
    if (stray) this.traced.emit({ direction: "rx", raw: formatBytes(stray), ignored: "unreadable" });
    this.release(scheduler, transaction, true);
    this.advance(scheduler);
  }

  private release(scheduler: Scheduler, transaction: Transaction, missed = false): void {
    if (scheduler.current !== transaction) return;
    const elapsedMs = this.clock.now() - transaction.startedAt;
    transaction.inFlight = false;
    scheduler.end(transaction, elapsedMs);
    if (--this.inFlight === 0 && missed) this.host.missed();
    const pending = this.pending.get(transaction.exchange.replyKey);
    if (pending) this.pending.wait(pending, this.timing.lateReplyMs(transaction.exchange, elapsedMs));
  }
}
