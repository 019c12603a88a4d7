import { hasCode } from "../errors";
import type { Exchange } from "./exchange";
import type { Failures } from "./failures";
import type { Medium } from "./medium";
import { Transaction } from "./transaction";

/** One lost echo must not pass for an adapter that has none. */
const ECHO_CHECK_TRIES = 2;

interface LineState {
  /** Counts connections. */
  epoch(): number;
  /** A request has timed out, and nothing at all has arrived since it was sent. */
  isSilent(): boolean;
}

/** Puts a harmless read in front of a write or stroke that is not yet safe to send. */
export class PreReads {
  constructor(
    private readonly medium: Medium<unknown>,
    private readonly line: LineState,
    private readonly failures: Failures,
    private readonly attempts: number,
  ) {}

  /** Whether a read was put in front, so that the transaction must wait. */
  insertBefore(transaction: Transaction): boolean {
    if (transaction.exchange.kind === "read") return false;
    return this.medium.kind === "can" ? this.checkSilentCan(transaction) : this.checkEcho(transaction);
  }

  /** Once on each connection that the request is sent on. An echo comes with or without a device. */
  private checkEcho(transaction: Transaction): boolean {
    const { echoCheck } = transaction.exchange;
    if (!echoCheck || this.medium.echo !== "unknown" || transaction.echoCheckEpoch === this.line.epoch()) return false;
    transaction.echoCheckEpoch = this.line.epoch();
    return this.insert(transaction, echoCheck, ECHO_CHECK_TRIES, () => undefined);
  }

  /**
   * A CAN adapter keeps the frames that no device acknowledges, and delivers them when the cable is back, long after
   * the flow was told of a failure. A retry waits too: its copy could land behind an `off` that overtook it.
   */
  private checkSilentCan(transaction: Transaction): boolean {
    if (transaction.priority === "stop" || !this.line.isSilent()) return false;
    const ping = transaction.station.ping?.();
    if (!ping) return false;
    return this.insert(transaction, ping, this.attempts, (error) => {
      if (hasCode(error, "TIMEOUT") && this.line.isSilent()) transaction.reject(this.failures.onSilentCan(transaction));
    });
  }

  private insert(before: Transaction, read: Exchange, attempts: number, onError: (error: unknown) => void): true {
    const { station, priority } = before;
    station.addFirst(
      new Transaction(station, read, { priority, evenIfOffline: true }, attempts, () => undefined, onError),
    );
    return true;
  }
}
