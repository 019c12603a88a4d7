import type { Clock } from "../../lib/clock";

const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Time that jumps from one timer to the next, once every promise that can settle has. */
export class VirtualClock implements Clock {
  private time = 0;
  /** Latest first. Timers that are due together keep the order in which they were set. */
  private timers: { at: number; callback: () => void }[] = [];

  now() {
    return this.time;
  }

  after(ms: number, callback: () => void) {
    const timer = { at: this.time + Math.max(0, ms), callback };
    this.timers.splice(this.timers.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
    return () => {
      const index = this.timers.indexOf(timer);
      if (index >= 0) this.timers.splice(index, 1);
    };
  }

  get pendingTimers() {
    return this.timers.length;
  }

  /** Lets time pass until the work has settled. */
  async run<Result>(work: Promise<Result>, limitMs = 3_600_000): Promise<Result> {
    const deadline = this.time + limitMs;
    let isSettled = false;
    const settled = () => (isSettled = true);
    work.then(settled, settled);
    for (await settle(); !isSettled; await settle()) {
      if (!this.fireNext(deadline)) throw new Error(`the work is still open at ${this.time} ms, and nothing is due`);
    }
    return work;
  }

  async advance(ms: number) {
    const deadline = this.time + ms;
    do await settle();
    while (this.fireNext(deadline));
    this.time = deadline;
  }

  private fireNext(deadline: number) {
    const timer = this.timers.at(-1);
    if (!timer || timer.at > deadline) return false;
    this.timers.pop();
    this.time = timer.at;
    timer.callback();
    return true;
  }
}
