import type { Exchange } from "./exchange";
import type { Medium } from "./medium";

/** A reply is expected until it is this many timeouts late, plus a margin for timers. */
export const LATE_TIMEOUTS = 2;
const LATE_MARGIN_MS = 20;
/** On top of a device's usual answer time, for a USB adapter's batching. */
const ADAPTER_DELAY_MS = 25;
/** Asking after an offline device may take one part in this many of a shared line. */
const OFFLINE_SHARE = 25;
const OFFLINE_RETRY_MS = { shortest: 1000, longest: 3500 };

/** The waits that follow from a bus's timeout and its line's speed. */
export class Timing {
  constructor(
    private readonly medium: Medium<unknown>,
    readonly timeoutMs: number,
  ) {}

  /** An offline device gets a `brief` wait: the time that a sound one needs. A later answer still revives it. */
  replyWaitMs(exchange: Exchange, brief = false): number {
    const usualAnswerMs = (brief ? exchange.usualAnswerMs : undefined) ?? Infinity;
    return Math.min(this.timeoutMs, usualAnswerMs + ADAPTER_DELAY_MS) + this.medium.wireMs(exchange);
  }

  /** How much longer a reply may come to a request that was sent `elapsedMs` ago. */
  lateReplyMs(exchange: Exchange, elapsedMs: number): number {
    return Math.max(0, this.replyWaitMs(exchange) - elapsedMs) + LATE_TIMEOUTS * this.timeoutMs + LATE_MARGIN_MS;
  }

  /** How long an offline device is left alone before the next routine read. */
  offlinePauseMs(exchange: Exchange): number {
    const pauseMs = this.medium.kind === "serial" ? this.replyWaitMs(exchange, true) * OFFLINE_SHARE : 0;
    return Math.min(Math.max(pauseMs, OFFLINE_RETRY_MS.shortest), OFFLINE_RETRY_MS.longest);
  }
}
