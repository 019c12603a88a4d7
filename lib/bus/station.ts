import type { LhError } from "../errors";
import { Listeners } from "../listeners";
import type { Frame } from "../protocol/frame";
import type { Exchange } from "./exchange";
import { PRIORITIES, type Priority, type Transaction } from "./transaction";

/** Whether a device answers on the present connection. An open port alone proves nothing. */
export type Presence = "unknown" | "answers" | "silent";

/** One device's place on a bus: its waiting requests, and whether it answers. */
export class Station {
  /** The time that its requests have held the line, timeouts included. The difference over some work is its cost. */
  lineTimeMs = 0;
  /** The same on the scale that `Scheduler` compares, where idle time counts as used. */
  fairShareMs = 0;
  /** Whether it has ever answered, on any connection. */
  hasAnswered = false;
  /** Whether a running node needs the device that owns this address. Undefined for a scan's station. */
  inUse?: () => boolean;
  /** Gives a harmless read, which shows whether a silent CAN bus is back before a write or stroke goes into it. */
  ping?: () => Exchange;
  /** Frames from its address that answer no request. */
  readonly unasked = new Listeners<Frame>();
  presence: Presence = "unknown";
  readonly presenceChanged = new Listeners<Presence>();
  private readonly waiting: Record<Priority, Transaction[]> = { stop: [], stroke: [], normal: [] };
  private misses = 0;
  private outage?: { error: LhError; lastMissAt: number; nextTryAt: number };

  constructor(
    readonly name: string,
    public address: number,
    /** On CAN, devices of different types may share an address. */
    readonly canType: number | undefined,
    /** The tries of one request. */
    private readonly attempts: number,
  ) {}

  /** One number for its type and address. */
  get canDevice(): number {
    return ((this.canType ?? 0) << 8) | this.address;
  }

  /** Whether it has missed so many requests that routine reads are refused at once. */
  get offline(): boolean {
    return this.outage !== undefined;
  }

  get hasWork(): boolean {
    return PRIORITIES.some((priority) => this.head(priority));
  }

  add(transaction: Transaction): void {
    this.waiting[transaction.priority].push(transaction);
  }

  addFirst(transaction: Transaction): void {
    this.waiting[transaction.priority].unshift(transaction);
  }

  /** The most urgent request that may start. Each priority keeps its order. */
  next(mayStart: (transaction: Transaction) => boolean): Transaction | undefined {
    for (const priority of PRIORITIES) {
      const head = this.head(priority);
      if (head && mayStart(head)) return head;
    }
    return undefined;
  }

  rejectAll(error: LhError, which: (transaction: Transaction) => boolean = () => true): void {
    for (const priority of PRIORITIES) {
      for (const transaction of this.waiting[priority]) if (which(transaction)) transaction.reject(error);
      this.waiting[priority] = this.waiting[priority].filter(({ settled }) => !settled);
    }
  }

  /** Why a routine read is refused. Now and then one is let through, to find out whether the device is back. */
  refusal(now: number): LhError | undefined {
    return this.outage && (now < this.outage.nextTryAt || this.head("normal")) ? this.outage.error : undefined;
  }

  /** Why work that has waited since then should be dropped: the device has gone on failing meanwhile. */
  outageSince(time: number): LhError | undefined {
    return this.outage && this.outage.lastMissAt > time ? this.outage.error : undefined;
  }

  noteAnswer(): void {
    this.misses = 0;
    this.hasAnswered = true;
    this.outage = undefined;
    this.setPresence("answers");
  }

  noteMiss(offlineError: () => LhError, now: number, pauseMs: number): void {
    if (++this.misses >= this.attempts) this.setPresence("silent");
    // One whole failed request is not yet an outage: the next one is tried too.
    if (this.misses < Math.max(3, this.attempts + 1)) return;
    this.outage = { error: offlineError(), lastMissAt: now, nextTryAt: now + pauseMs };
    this.rejectAll(this.outage.error, ({ isRoutine }) => isRoutine);
  }

  private setPresence(presence: Presence): void {
    if (presence === this.presence) return;
    this.presence = presence;
    this.presenceChanged.emit(presence);
  }

  noteNewLink(): void {
    this.setPresence("unknown");
    if (this.outage) this.outage.nextTryAt = -Infinity;
  }

  /** A request stays at the head until it is settled, so a retry keeps its place. */
  private head(priority: Priority): Transaction | undefined {
    const queue = this.waiting[priority];
    while (queue[0]?.settled) queue.shift();
    return queue[0];
  }
}
