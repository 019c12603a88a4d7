import type { Clock } from "../clock";
import { LhError } from "../errors";
import { Listeners } from "../listeners";
import { formatBytes, formatFrame, type Frame } from "../protocol/frame";
import { Attempt, type AttemptHost } from "./attempt";
import { Deadline } from "./deadline";
import type { Exchange } from "./exchange";
import type { Medium } from "./medium";
import { decodeReply, OwedReplies, type Arrival, type Debt } from "./owed-replies";
import type { Station } from "./station";
import { describeArrival, type TraceEntry } from "./trace";
import { Transaction } from "./transaction";
import { Turns, type Turn } from "./turns";

/** A reply is expected until it is this many timeouts late, plus a margin for timers. */
export const LATE_TIMEOUTS = 2;
const LATE_MARGIN_MS = 20;
/** On top of a device's usual answer time, for a USB adapter's batching. */
const ADAPTER_DELAY_MS = 25;
/** Asking after a dead device may take one part in this many of a shared line. */
const DEAD_DEVICE_SHARE = 25;
const DEAD_RETRY_MS = { shortest: 1000, longest: 3500 };
/** Fewer stray bytes are the 00 or FF of a line turning round, not a damaged reply. */
const DAMAGED_REPLY_BYTES = 4;
/** One lost echo must not pass for an adapter that has none. */
const ECHO_CHECK_TRIES = 2;

export interface Line<Data> {
  isOpen(): boolean;
  /** Counts connections. */
  epoch(): number;
  send(data: Data): void;
  /** An attempt has timed out, and no other is on the wire. */
  missed(): void;
  unasked(frame: Frame): void;
}

/** Puts transactions on the wire in turn, matches their replies, and retries them. */
export class Dispatcher<Data> implements AttemptHost {
  readonly owed: OwedReplies;
  readonly traced = new Listeners<TraceEntry>();
  private readonly attempts = new Set<Attempt>();
  private readonly sharedTurns?: Turns;
  private readonly ownTurns = new WeakMap<Station, Turns>();
  /** A CAN device may have two stations: after a deploy, the old one can still have a request on the wire. */
  private readonly turnsByDevice = new Map<string, Turns>();
  /** Those that wait for the link to open or for a late reply. */
  private readonly heldUp = new Set<Turns>();

  constructor(
    readonly clock: Clock,
    private readonly medium: Medium<Data>,
    private readonly timeoutMs: number,
    private readonly line: Line<Data>,
  ) {
    this.owed = new OwedReplies(clock);
    this.owed.cleared.add(() => this.resume());
    if (medium.kind === "serial") this.sharedTurns = new Turns(new Deadline(clock));
  }

  add(station: Station, transaction: Transaction): void {
    const turns = this.turnsOf(station);
    station.add(transaction);
    turns.join(station);
    this.advance(turns);
  }

  resume(): void {
    if (this.heldUp.size === 0) return;
    const waiting = [...this.heldUp];
    this.heldUp.clear();
    for (const turns of waiting) this.advance(turns);
  }

  /** The link is gone. Replies stay owed, since a gateway may deliver them on the next connection. */
  abandon(error: LhError): void {
    for (const turns of [this.sharedTurns, ...this.turnsByDevice.values()]) turns?.deadline.dispose();
    for (const attempt of this.attempts) {
      attempt.debt.transaction.reject(error);
      this.release(attempt);
    }
  }

  receive(data: Data): void {
    for (const frame of this.medium.decode(data, this.clock.now())) {
      const arrival = this.owed.take(frame);
      if (this.traced.any) this.traced.emit(describeArrival(frame, arrival));
      if (arrival) this.accept(arrival);
      else this.line.unasked(frame);
    }
  }

  transmit(frame: Frame, { station, transaction: { exchange } }: Debt, now: number): void {
    this.line.send(this.medium.encode(frame, now));
    if (!this.traced.any) return;
    const { command, value } = exchange;
    this.traced.emit({ direction: "tx", raw: formatFrame(frame), device: station.name, command, value });
  }

  ended(attempt: Attempt, answered: boolean): void {
    const { debt } = attempt;
    const strayBytes = this.medium.strayBytes - attempt.strayBytesBefore;
    if (answered) {
      const provesNoEcho = !attempt.sawEcho && strayBytes === 0 && !debt.transaction.exchange.echoCheck;
      if (provesNoEcho) this.medium.noteEcho(false);
      this.deliver(debt);
    } else {
      debt.transaction.sawUnreadable ||= strayBytes >= DAMAGED_REPLY_BYTES;
      this.miss(debt);
    }
    if (!answered && this.attempts.size === 1) this.line.missed();
    this.release(attempt);
    this.advance(this.turnsOf(debt.station));
  }

  private turnsOf(station: Station): Turns {
    const known = this.sharedTurns ?? this.ownTurns.get(station);
    if (known) return known;
    const device = `${station.canType} ${station.address}`;
    const turns = this.turnsByDevice.get(device) ?? new Turns(new Deadline(this.clock));
    this.turnsByDevice.set(device, turns);
    this.ownTurns.set(station, turns);
    return turns;
  }

  private advance(turns: Turns): void {
    if (turns.busy || turns.silence) return;
    if (!this.line.isOpen()) return void this.heldUp.add(turns);
    const turn = turns.pick((transaction) => {
      const debt = this.owed.get(transaction.exchange.replyKey);
      // A retry may go ahead: the reply to either attempt answers it.
      if (!debt || debt.transaction === transaction) return true;
      this.heldUp.add(turns);
      return false;
    });
    if (!turn) return;
    if (this.putEchoCheckBefore(turn)) this.advance(turns);
    else if (!this.keepSilence(turns, turn)) this.begin(turns, turn);
  }

  /** Once on each connection that the request is sent on. An echo comes with or without a device. */
  private putEchoCheckBefore({ station, transaction }: Turn): boolean {
    const { exchange, priority } = transaction;
    if (!exchange.echoCheck || this.medium.echo !== "unknown") return false;
    if (transaction.echoCheckEpoch === this.line.epoch()) return false;
    transaction.echoCheckEpoch = this.line.epoch();
    const ignore = (): void => undefined;
    station.addFirst(
      new Transaction(exchange.echoCheck, { priority, evenIfOffline: true }, ECHO_CHECK_TRIES, ignore, ignore),
    );
    return true;
  }

  /** A line that babbles never falls silent, so the wait ends after one timeout. */
  private keepSilence(turns: Turns, { transaction }: Turn): boolean {
    const now = this.clock.now();
    const neededMs = this.medium.silenceNeededMs(transaction.exchange.frames[0], now);
    turns.silentSince = neededMs > 0 ? (turns.silentSince ?? now) : undefined;
    if (turns.silentSince === undefined || now - turns.silentSince > Math.max(this.timeoutMs, 2 * neededMs)) {
      turns.silentSince = undefined;
      return false;
    }
    turns.silence = true;
    this.clock.after(neededMs, () => {
      turns.silence = false;
      this.advance(turns);
    });
    return true;
  }

  /** A device thought dead gets only the time that a sound one needs. A later answer still revives it. */
  private waitMs(exchange: Exchange, brief = false): number {
    const usualAnswerMs = (brief ? exchange.usualAnswerMs : undefined) ?? Infinity;
    return Math.min(this.timeoutMs, usualAnswerMs + ADAPTER_DELAY_MS) + this.medium.wireMs(exchange);
  }

  private begin(turns: Turns, turn: Turn): void {
    const { station, transaction } = turn;
    const waitMs = this.waitMs(transaction.exchange, station.thoughtDead && transaction.isRoutine);
    const debt = this.owed.add(turn, this.medium.echo === "present");
    const attempt = new Attempt(this, turns.deadline, debt, waitMs, this.medium.strayBytes);
    turns.begin(station);
    this.attempts.add(attempt);
    debt.attempt = attempt;
    transaction.attempts++;
    transaction.inFlight = true;
    transaction.options.onSend?.();
    attempt.sendNext();
  }

  private accept({ debt, is }: Arrival): void {
    const { attempt, transaction } = debt;
    if (is === "echo") {
      this.medium.noteEcho(true);
      if (attempt) attempt.sawEcho = true;
    } else if (is === "unreadable") transaction.sawUnreadable = true;
    else if (attempt) {
      if (is === "reply") attempt.replied();
    } else {
      if (is === "reply") this.deliver(debt);
      if (debt.frames <= 0) this.owed.clear(debt);
    }
  }

  private deliver(debt: Debt): void {
    const { station, transaction } = debt;
    station.noteAnswer();
    try {
      const result = decodeReply(debt);
      if (transaction.settled) transaction.options.onLateReply?.(result);
      else transaction.resolve(result);
    } catch (error) {
      transaction.reject(error);
    }
  }

  private miss({ station, transaction }: Debt): void {
    const { name } = station;
    const { command } = transaction.exchange;
    const error = transaction.sawUnreadable
      ? new LhError(
          "BAD_REPLY",
          `${name} gave no readable answer to ${command}. Check the model, baud rate and termination, and that no two devices share its address.`,
        )
      : new LhError("TIMEOUT", `${name} did not answer ${command}. Check its power, wiring and address.`);
    if (!transaction.mayRetry) {
      station.setPresence("silent");
      transaction.reject(error);
    }
    const pauseMs = this.sharedTurns ? this.waitMs(transaction.exchange, true) * DEAD_DEVICE_SHARE : 0;
    station.noteMiss(
      error,
      this.clock.now(),
      Math.min(Math.max(pauseMs, DEAD_RETRY_MS.shortest), DEAD_RETRY_MS.longest),
    );
    const stray = this.medium.takeStray();
    if (stray) this.traced.emit({ direction: "rx", raw: formatBytes(stray), ignored: "unreadable" });
  }

  private release(attempt: Attempt): void {
    const { debt } = attempt;
    const elapsedMs = this.clock.now() - attempt.startedAt;
    this.attempts.delete(attempt);
    debt.attempt = undefined;
    debt.transaction.inFlight = false;
    this.turnsOf(debt.station).end(debt.station, elapsedMs);
    const untilTimeoutMs = Math.max(0, this.waitMs(debt.transaction.exchange) - elapsedMs);
    this.owed.wait(debt, untilTimeoutMs + LATE_TIMEOUTS * this.timeoutMs + LATE_MARGIN_MS);
  }
}
