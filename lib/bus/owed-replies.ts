import type { Clock } from "../clock";
import { LhError } from "../errors";
import { Listeners } from "../listeners";
import { addressOf, sameFrame, type Frame } from "../protocol/frame";
import type { Turn } from "./turns";

/** What the line still owes one transaction. It outlives the transaction, to take its late replies. */
export interface Debt extends Turn {
  frames: number;
  echoes: number;
  parts: Map<number, string>;
  /** Set while an attempt is on the wire. */
  attempt?: { replied(): void; sawEcho: boolean };
  cancelExpiry?: () => void;
}

export interface Arrival {
  debt: Debt;
  is: "echo" | "unreadable" | "part" | "reply";
}

/**
 * Frames carry no sequence number, so a late reply looks like the answer to the next request of its kind.
 * No such request starts until every reply that was asked for has come, or can no longer come.
 */
export class OwedReplies {
  readonly cleared = new Listeners<string>();
  private readonly byKey = new Map<string, Debt>();
  private readonly byAddress = new Map<number, Set<Debt>>();

  constructor(private readonly clock: Clock) {}

  get any(): boolean {
    return this.byKey.size > 0;
  }

  get(replyKey: string): Debt | undefined {
    return this.byKey.get(replyKey);
  }

  /** Records one more attempt. */
  add({ station, transaction }: Turn, echoes: boolean): Debt {
    const { replyKey, replyAddress, replyParts } = transaction.exchange;
    const debt: Debt = this.byKey.get(replyKey) ?? { station, transaction, frames: 0, echoes: 0, parts: new Map() };
    debt.cancelExpiry?.();
    debt.frames += replyParts;
    if (echoes) debt.echoes++;
    this.byKey.set(replyKey, debt);
    this.byAddress.set(replyAddress, (this.byAddress.get(replyAddress) ?? new Set<Debt>()).add(debt));
    return debt;
  }

  /** Finds whom the frame is owed to, and counts it. */
  take(frame: Frame): Arrival | undefined {
    for (const debt of this.byAddress.get(addressOf(frame)) ?? []) {
      const { exchange } = debt.transaction;
      const part = exchange.match(frame);
      if (sameFrame(frame, exchange.frames[0]) && (typeof part !== "object" || debt.echoes-- > 0)) {
        return { debt, is: "echo" };
      }
      if (part === undefined) continue;
      if (part === "unreadable") return { debt, is: part };
      debt.frames--;
      debt.parts.set(part.index, part.data);
      return { debt, is: debt.parts.size === exchange.replyParts ? "reply" : "part" };
    }
    return undefined;
  }

  /** Called when an attempt has ended. What is still owed is waited for a little longer. */
  wait(debt: Debt, ms: number): void {
    if (debt.frames <= 0) this.clear(debt);
    else debt.cancelExpiry = this.clock.after(ms, () => this.clear(debt));
  }

  clear(debt: Debt): void {
    const { replyKey, replyAddress } = debt.transaction.exchange;
    debt.cancelExpiry?.();
    this.byKey.delete(replyKey);
    this.byAddress.get(replyAddress)?.delete(debt);
    this.cleared.emit(replyKey);
  }

  clearAll(): void {
    for (const debt of this.byKey.values()) this.clear(debt);
  }

  /** Resolves once `isClear` holds, which is asked again whenever a debt ends. */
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

export function decodeReply({ transaction: { exchange }, parts, station }: Debt): unknown {
  const inOrder: string[] = [];
  for (let index = 0; index < exchange.replyParts; index++) inOrder.push(parts.get(index) ?? "");
  try {
    return exchange.decode(inOrder);
  } catch (error) {
    if (!(error instanceof LhError)) throw error;
    throw new LhError(error.code, `${station.name}, asked ${exchange.command}, ${error.message}`);
  }
}
