import type { Clock } from "../clock";
import { Deadline } from "./deadline";
import type { Station } from "./station";
import type { Transaction } from "./transaction";

function goesBefore(a: Transaction, b: Transaction): boolean {
  const aStops = a.priority === "stop";
  return aStops === (b.priority === "stop") ? a.station.fairShareMs < b.station.fairShareMs : aStops;
}

/**
 * Decides who talks next among stations that cannot talk at once: all of an RS-485 line, or one device on CAN.
 * A stop goes first. Otherwise the station that has used the least line time does, so one timeout lets the
 * others catch up before the next.
 */
export class Scheduler {
  /** The transaction that is on the wire. */
  current?: Transaction;
  /** Ends the wait of the transaction on the wire. */
  readonly timeout: Deadline;
  /** Ends a pause that a frame needs before it: the line's silence, or a device's gap. */
  readonly pause: Deadline;
  /** Since when a frame has waited for the line to fall silent. */
  awaitsSilenceSince?: number;
  private readonly contenders = new Set<Station>();
  private fairShareMs = 0;

  constructor(clock: Clock) {
    this.timeout = new Deadline(clock);
    this.pause = new Deadline(clock);
  }

  join(station: Station): void {
    // Time spent idle earns no credit.
    station.fairShareMs = Math.max(station.fairShareMs, this.fairShareMs);
    this.contenders.add(station);
  }

  pick(mayStart: (transaction: Transaction) => boolean): Transaction | undefined {
    let best: Transaction | undefined;
    for (const station of this.contenders) {
      const transaction = station.next(mayStart);
      if (transaction && (!best || goesBefore(transaction, best))) best = transaction;
      if (!transaction && !station.hasWork) this.contenders.delete(station);
    }
    return best;
  }

  begin(transaction: Transaction): void {
    this.current = transaction;
    this.fairShareMs = Math.max(this.fairShareMs, transaction.station.fairShareMs);
  }

  end({ station }: Transaction, elapsedMs: number): void {
    this.current = undefined;
    station.fairShareMs = Math.max(station.fairShareMs, this.fairShareMs) + elapsedMs;
    station.lineTimeMs += elapsedMs;
  }

  stopTimers(): void {
    this.timeout.dispose();
    this.pause.dispose();
    this.awaitsSilenceSince = undefined;
  }
}

/** Gives each station its scheduler: the same one on RS-485, and one for each device on CAN. */
export class Schedulers {
  private readonly shared?: Scheduler;
  /** A CAN device may have two stations: after a deploy, the old one can still have a request on the wire. */
  private readonly byDevice = new Map<number, Scheduler>();
  private readonly byStation = new WeakMap<Station, Scheduler>();

  constructor(
    private readonly clock: Clock,
    kind: "serial" | "can",
  ) {
    if (kind === "serial") this.shared = new Scheduler(clock);
  }

  get all(): Scheduler[] {
    return this.shared ? [this.shared] : [...this.byDevice.values()];
  }

  of(station: Station): Scheduler {
    const known = this.shared ?? this.byStation.get(station);
    if (known) return known;
    const scheduler = this.byDevice.get(station.canDevice) ?? new Scheduler(this.clock);
    this.byDevice.set(station.canDevice, scheduler);
    this.byStation.set(station, scheduler);
    return scheduler;
  }
}
