import type { LhError } from "../errors";
import type { Exchange } from "./exchange";

export const PRIORITIES = ["stop", "stroke", "normal"] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface RequestOptions<Result = unknown> {
  signal?: AbortSignal;
  priority?: Priority;
  /** Replaces the bus's number of tries for what is safe to repeat. */
  attempts?: number;
  /** Tries a read even while the device is thought dead. */
  evenIfOffline?: boolean;
  /** Called just before the request goes to the link. Until then, nothing was sent. */
  onSend?(): void;
  onLateReply?(result: Result): void;
}

/** One exchange on its way through the bus, with its retries. */
export class Transaction {
  attempts = 0;
  settled = false;
  inFlight = false;
  sawUnreadable = false;
  /** The connection on which the adapter was checked for an echo on its behalf. */
  echoCheckEpoch?: number;
  readonly priority: Priority;
  private readonly onAbort = (): void => {
    // A write on the wire gets its answer, so that "cancelled" is never said of one that took effect.
    if (!this.inFlight || this.exchange.kind !== "write") this.reject(this.options.signal?.reason as LhError);
  };

  constructor(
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

  /** Routine reads are refused while the device is thought dead. Everything else is always tried. */
  get isRoutine(): boolean {
    return this.exchange.kind === "read" && this.priority === "normal" && !this.options.evenIfOffline;
  }

  get mayRetry(): boolean {
    return !this.settled && this.attempts < this.maxAttempts && !this.options.signal?.aborted;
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
