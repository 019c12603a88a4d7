import type { Clock } from "../clock";
import { LhError } from "../errors";
import { Listeners } from "../listeners";
import { addressOf, sameFrame, type Frame } from "../protocol/frame";
import { texts } from "./texts";
import type { Transaction } from "./transaction";

/** The frames that are still expected for one transaction. It outlives the transaction, to take its late replies. */
export interface PendingReply {
  readonly transaction: Transaction;
  frames: number;
  echoes: number;
  parts: Map<number, string>;
  cancelExpiry?: () => void;
}

/** A received frame, and what it is to the transaction that expects it. */
export interface Arrival {
  pending: PendingReply;
  is: "echo" | "unreadable" | "part" | "reply";
}

/**
 * Matches received frames to their requests.
 * Frames carry no sequence number, so a late reply looks like the answer to the next request of its kind.
 * No such request starts until every reply that was asked for has come, or can no longer come.
 */
export class PendingReplies {
  readonly cleared = new Listeners<string>();
  private readonly byKey = new Map<string, PendingReply>();
  private readonly byAddress = new Map<number, Set<PendingReply>>();

  constructor(private readonly clock: Clock) {}

  get any(): boolean {
    return this.byKey.size > 0;
  }

  get(replyKey: string): PendingReply | undefined {
    return this.byKey.get(replyKey);
  }

  /** Records one more attempt. */
  add(transaction: Transaction, echoes: boolean): PendingReply {
    const { replyKey, replyAddress, replyParts } = transaction.exchange;
    const pending: PendingReply = this.byKey.get(replyKey) ?? { transaction, frames: 0, echoes: 0, parts: new Map() };
    pending.cancelExpiry?.();
    pending.frames += replyParts;
    if (echoes) pending.echoes++;
    this.byKey.set(replyKey, pending);
    this.byAddress.set(replyAddress, (this.byAddress.get(replyAddress) ?? new Set<PendingReply>()).add(pending));
    return pending;
  }

  /** Finds who expects the frame, and counts it. */
  take(frame: Frame): Arrival | undefined {
    for (const pending of this.byAddress.get(addressOf(frame)) ?? []) {
      const { exchange } = pending.transaction;
      const part = exchange.match(frame);
      if (sameFrame(frame, exchange.frames[0]) && (typeof part !== "object" || pending.echoes-- > 0)) {
        return { pending, is: "echo" };
      }
      if (part === undefined) continue;
      if (part === "unreadable") return { pending, is: part };
      pending.frames--;
      pending.parts.set(part.index, part.data);
      return { pending, is: pending.parts.size === exchange.replyParts ? "reply" : "part" };
    }
    return undefined;
  }

  /** Called when an attempt has ended. What is still expected is waited for a little longer. */
  wait(pending: PendingReply, ms: number): void {
    if (pending.frames <= 0) this.clear(pending);
    else pending.cancelExpiry = this.clock.after(ms, () => this.clear(pending));
  }

  clear(pending: PendingReply): void {
    const { replyKey, replyAddress } = pending.transaction.exchange;
    pending.cancelExpiry?.();
    this.byKey.delete(replyKey);
    this.byAddress.get(replyAddress)?.delete(pending);
    this.cleared.emit(replyKey);
  }

  clearAll(): void {
    for (const pending of this.byKey.values()) this.clear(pending);
  }

  /** Resolves once `isClear` holds, which is asked again whenever a reply is no longer expected. */
  until(isClear: () => boolean, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (isClear()) return resolve();
      const check = (): void => {
        if (!isClear() && !signal?.aborted) return;
        unsubscribe();
        signal?.removeEventListener("abort", check);
        if (signal?.aborted) reject(signal.reason as Error);
        else resolve();
      };
      const unsubscribe = this.cleared.add(check);
      signal?.addEventListener("abort", check);
    });
  }
}

/** The value of a complete reply. */
export function decodeReply({ transaction: { exchange, station }, parts }: PendingReply): unknown {
  const inOrder: string[] = [];
  for (let index = 0; index < exchange.replyParts; index++) inOrder.push(parts.get(index) ?? "");
  try {
    return exchange.decode(inOrder);
  } catch (error) {
    if (!(error instanceof LhError)) throw error;
    throw new LhError(error.code, texts.badAnswer({ name: station.name, command: exchange.command, problem: error }), {
      cause: error,
    });
  }
}
