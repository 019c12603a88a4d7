import type { Clock } from "../clock";

/** A timeout that is seldom reached. Moving it leaves its timer running, which is far cheaper than one for each reply. */
export class Deadline {
  private due?: { at: number; callback: () => void };
  private timer?: { at: number; cancel: () => void };

  constructor(private readonly clock: Clock) {}

  /** Replaces the last one. */
  set(at: number, callback: () => void): void {
    this.due = { at, callback };
    if (!this.timer || this.timer.at > at) this.startTimer(at);
  }

  clear(): void {
    this.due = undefined;
  }

  /** Clears it, and leaves no timer behind. */
  dispose(): void {
    this.timer?.cancel();
    this.timer = this.due = undefined;
  }

  private startTimer(at: number): void {
    this.timer?.cancel();
    const cancel = this.clock.after(at - this.clock.now(), () => {
      const { due } = this;
      if (due && due.at > at) return this.startTimer(due.at);
      this.timer = this.due = undefined;
      due?.callback();
    });
    this.timer = { at, cancel };
  }
}
