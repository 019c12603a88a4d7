import type { Clock } from "../../clock";
import { LhError, mayHaveMoved } from "../../errors";

export const REMEMBER_MS = 60 * 60 * 1000;
/** An hour of 27 strokes a second. Past it strokes are refused, since forgetting an id could dose twice. */
export const MAX_COMMAND_IDS = 100_000;

interface Claim {
  messageId: string;
  at: number;
  /** Runs of this message that moved the plunger, or still may. */
  runs: number;
}

/** Remembers which commands have run, so that a redelivered one does not run again. */
export class CommandIds {
  /** In the order of their times. */
  private readonly claims = new Map<string, Claim>();

  constructor(private readonly clock: Clock) {}

  /** Runs the stroke unless another message has. The same message may come round again, as in a loop. */
  async once<Result>(
    key: string,
    messageId: string,
    stroke: () => Promise<Result>,
    wasSkipped = (): boolean => false,
  ): Promise<Result> {
    const claim = this.claim(key, messageId);
    let didNotRun = false;
    try {
      const result = await stroke();
      didNotRun = wasSkipped();
      return result;
    } catch (error) {
      didNotRun = error instanceof LhError && !mayHaveMoved(error);
      throw error;
    } finally {
      if (didNotRun && --claim.runs === 0 && this.claims.get(key) === claim) this.claims.delete(key);
    }
  }

  private claim(key: string, messageId: string): Claim {
    const now = this.clock.now();
    for (const [oldKey, { at }] of this.claims) {
      if (now - at < REMEMBER_MS) break;
      this.claims.delete(oldKey);
    }
    const claim = this.claims.get(key) ?? { messageId, at: now, runs: 0 };
    if (claim.messageId !== messageId) {
      throw new LhError("DUPLICATE", "this commandId has been taken within the hour. Use a new one to run it again.");
    }
    if (!this.claims.delete(key) && this.claims.size >= MAX_COMMAND_IDS) {
      throw new LhError("QUEUE_FULL", `${MAX_COMMAND_IDS} command ids from the last hour are remembered. Try later.`);
    }
    claim.at = now;
    claim.runs++;
    this.claims.set(key, claim);
    return claim;
  }
}
