/** Time is passed in, so that the fault simulation can run the real code on a virtual clock. */
export interface Clock {
  /** Monotonic milliseconds. */
  now(): number;
  /**
   * Calls back once, and returns the function that cancels the call. May be up to 1 ms early.
   * A timer in the background does not keep the process alive.
   */
  after(ms: number, callback: () => void, inBackground?: boolean): () => void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  after(ms, callback, inBackground) {
    // After a stall, timers run before waiting input is read. The extra hop lets a reply beat its own timeout.
    let hop: NodeJS.Immediate | undefined;
    const timer = setTimeout(() => (hop = setImmediate(callback)), Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
    if (inBackground) timer.unref();
    return () => {
      clearTimeout(timer);
      clearImmediate(hop);
    };
  },
};

/** Rejects with the signal's reason as soon as it aborts. */
export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    if (ms <= 0) return resolve();
    const abort = (): void => {
      cancel();
      reject(signal?.reason as Error);
    };
    const cancel = clock.after(ms, () => {
      signal?.removeEventListener("abort", abort);
      resolve();
    });
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** Waits for the work to settle, but no longer than `ms`. */
export function settleWithin(clock: Clock, ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const cancel = clock.after(ms, resolve);
    const settled = (): void => {
      cancel();
      resolve();
    };
    work.then(settled, settled);
  });
}
