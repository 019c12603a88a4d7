import type { Clock } from "../clock";
import type { Frame } from "../protocol/frame";
import type { Deadline } from "./deadline";
import type { Debt } from "./owed-replies";

/** Whether a device acknowledges each frame of a long CAN request is unconfirmed, so the first frame finds out. */
const FIRST_PART_WAIT_MS = 50;
const UNACKNOWLEDGED_PART_GAP_MS = 3;

export interface AttemptHost {
  readonly clock: Clock;
  transmit(frame: Frame, debt: Debt, now: number): void;
  ended(attempt: Attempt, answered: boolean): void;
}

/** One sending of a request, and the wait for its reply. */
export class Attempt {
  sawEcho = false;
  readonly startedAt: number;
  private sentFrames = 0;
  private partsAcknowledged = false;

  constructor(
    private readonly host: AttemptHost,
    private readonly deadline: Deadline,
    readonly debt: Debt,
    readonly waitMs: number,
    readonly strayBytesBefore: number,
  ) {
    this.startedAt = host.clock.now();
  }

  sendNext(): void {
    const { frames } = this.debt.transaction.exchange;
    const frame = frames[this.sentFrames++];
    if (!frame) return this.host.ended(this, false);
    const isLast = this.sentFrames === frames.length;
    const partWaitMs = this.sentFrames === 1 ? FIRST_PART_WAIT_MS : UNACKNOWLEDGED_PART_GAP_MS;
    const waitMs = isLast || this.partsAcknowledged ? this.waitMs : Math.min(this.waitMs, partWaitMs);
    const now = this.host.clock.now();
    this.deadline.set(now + waitMs, () => this.sendNext());
    this.host.transmit(frame, this.debt, now);
  }

  replied(): void {
    this.deadline.clear();
    if (this.sentFrames === this.debt.transaction.exchange.frames.length) return this.host.ended(this, true);
    // That acknowledged a part: the reply to the whole is still owed.
    this.partsAcknowledged = true;
    this.debt.frames++;
    this.debt.parts.clear();
    this.sendNext();
  }
}
