import type { LhError } from "../errors";
import type { Frame } from "../protocol/frame";
import type { Exchange } from "./exchange";
import type { Station } from "./station";

/** Whether a device acknowledges each frame of a long CAN request is unconfirmed, so the first frame finds out. */
const FIRST_PART_WAIT_MS = 50;
const UNACKNOWLEDGED_PART_GAP_MS = 3;

export const PRIORITIES = ["stop", "stroke", "normal"] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface RequestOptions<Result = unknown> {
  signal?: AbortSignal;
  priority?: Priority;
  /** Replaces the bus's number of tries for what is safe to repeat. */
  attempts?: number;
  /** Shortens the wait for each reply, where silence is the expected answer. */
  longestWaitMs?: number;
  /** Tries a read even while the device is offline. */
  evenIfOffline?: boolean;
  /** Called just before the request goes to the link. Until then, nothing was sent. */
  onSend?(): void;
  onLateReply?(result: Result): void;
}

/** One exchange on its way through the bus, with its retries. An attempt is one sending of its frames. */
export class Transaction {
  attempts = 0;
  settled = false;
  sawUnreadable = false;
  /** The connection on which the adapter was checked for an echo on its behalf. */
  echoCheckEpoch?: number;
  readonly priority: Priority;

  // These describe the latest attempt.
  inFlight = false;
  startedAt = 0;
  strayBytesBefore = 0;
  sawEcho = false;
  partsAcknowledged = false;
  private framesSent = 0;
  private replyWaitMs = 0;
  private lastMiss?: LhError;

  private readonly onAbort = (): void => {
    // A write that was sent ends with its answer or its timeout: "cancelled" is never said of one that took effect.
    if (this.exchange.kind !== "write" || this.attempts === 0) this.reject(this.options.signal?.reason);
    else if (!this.inFlight) this.reject(this.lastMiss);
  };

  constructor(
    readonly station: Station,
    readonly exchange: Exchange,
    readonly options: RequestOptions,
    readonly maxAttempts: number,
    private readonly onResult: (result: unknown) => void,
    private readonly onError: (error: unknown) => void,
  ) {
    this.priority = options.priority ?? "normal";
  }

  /** A step of its own, so that the request can be on the wire first. */
  followSignal(): void {
    const { signal } = this.options;
    if (this.settled) return;
    if (signal?.aborted) this.onAbort();
    else signal?.addEventListener("abort", this.onAbort);
  }

  /** Routine reads are refused while the device is offline. Everything else is always tried. */
  get isRoutine(): boolean {
    return this.exchange.kind === "read" && this.priority === "normal" && !this.options.evenIfOffline;
  }

  get allFramesSent(): boolean {
    return this.framesSent >= this.exchange.frames.length;
  }

  /** How long to wait for an answer to the frame that was taken last. */
  get frameWaitMs(): number {
    if (this.allFramesSent || this.partsAcknowledged) return this.replyWaitMs;
    return Math.min(this.replyWaitMs, this.framesSent === 1 ? FIRST_PART_WAIT_MS : UNACKNOWLEDGED_PART_GAP_MS);
  }

  beginAttempt(now: number, replyWaitMs: number, strayBytes: number): void {
    this.attempts++;
    this.inFlight = true;
    this.startedAt = now;
    this.replyWaitMs = replyWaitMs;
    this.strayBytesBefore = strayBytes;
    this.framesSent = 0;
    this.sawEcho = this.partsAcknowledged = false;
    this.options.onSend?.();
  }

  /** The next frame of this attempt. */
  takeFrame(): Frame | undefined {
    return this.exchange.frames[this.framesSent++];
  }

  /** The attempt has timed out. That ends the transaction unless it may be tried again. */
  noteMiss(error: LhError): void {
    this.lastMiss = error;
    if (this.attempts >= this.maxAttempts || this.options.signal?.aborted) this.reject(error);
  }

  resolve(result: unknown): void {
    if (this.settle()) this.onResult(result);
  }

  reject(error: unknown): void {
    if (this.settle()) this.onError(error);
  }

  private settle(): boolean {
    if (this.settled) return false;
    this.settled = true;
    this.options.signal?.removeEventListener("abort", this.onAbort);
    return true;
  }
}
