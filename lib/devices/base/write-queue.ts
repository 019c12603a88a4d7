/** Settles as the work does, or rejects as soon as the signal aborts. The work itself goes on. */
export function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Lets the changes to a device run one at a time, in the order in which they were asked for. */
export class WriteQueue {
  /** Resolves when all that has been added so far has ended. */
  idle: Promise<void> = Promise.resolve();

  /** Work that is cancelled while it waits fails at once, and never runs. */
  add<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const result = unlessAborted(this.idle, signal).then(() => {
      signal.throwIfAborted();
      return work();
    });
    this.waitFor(result);
    return result;
  }

  /** Makes later work wait for something that runs outside the queue. */
  waitFor(work: Promise<unknown>): void {
    this.idle = Promise.allSettled([this.idle, work]).then(() => undefined);
  }
}
