import type { Clock } from "../../lib/clock";

const afterAllEvents = () => new Promise((resolve) => setImmediate(resolve));
/** Asked for from a promise's callback, a tick comes once no other such callback is left. */
const afterAllPromises = () => new Promise((resolve) => process.nextTick(resolve));

/** Time that jumps from one timer to the next, once every promise that can settle has. */
export class VirtualClock implements Clock {
  private time = 0;
  /** Latest first. Timers that are due together keep the order in which they were set. */
  private timers: { at: number; callback: () => void }[] = [];
  private readonly settle: () => Promise<unknown>;

  /** `promisesOnly` is faster, for work that uses no streams, events or real I/O. */
  constructor({ promisesOnly = false } = {}) {
    this.settle = promisesOnly ? afterAllPromises : afterAllEvents;
  }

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
    for (await afterAllEvents(); !isSettled; await this.settle()) {
      if (!this.fireNext(deadline)) throw new Error(`the work is still open at ${this.time} ms, and nothing is due`);
    }
    return work;
  }

  async advance(ms: number) {
    const deadline = this.time + ms;
    await afterAllEvents();
    while (this.fireNext(deadline)) await this.settle();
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
