import fs from "node:fs";
import type { PumpJournal } from "../../lib/operations/journalling/pump-journal";

export interface JournalCost {
  /** Spent in the journal's code and its writes, without the flushes. */
  busyMs: number;
  /** How long each flush took. */
  flushMs: number[];
}

/** Times a pump's journal from inside Node-RED. It can also bypass the journal, for which the nodes have no setting. */
export class JournalMeter {
  isOn = true;
  private cost: JournalCost = { busyMs: 0, flushMs: [] };
  private isTiming = false;

  constructor({ pump, journal }: PumpJournal) {
    const observe = pump.strokeObserver;
    if (!observe) throw new Error("The pump is not journalled.");
    Object.assign(pump, {
      strokeObserver: (...args: Parameters<typeof observe>) => {
        if (!this.isOn) return {};
        const hooks = Object.entries(observe(...args) ?? {}) as [string, () => unknown][];
        return Object.fromEntries(hooks.map(([name, hook]) => [name, this.timed(hook)]));
      },
    });
    // A command id's last record is written outside the hooks.
    journal.write = this.timed(journal.write.bind(journal));

    const { fdatasync } = fs;
    Object.assign(fs, {
      fdatasync: (descriptor: number, done: fs.NoParamCallback) => {
        const startedAt = performance.now();
        fdatasync(descriptor, (error) => {
          this.cost.flushMs.push(performance.now() - startedAt);
          done(error);
        });
      },
    });
  }

  /** The cost since the last call. */
  take(): JournalCost {
    const { cost } = this;
    this.cost = { busyMs: 0, flushMs: [] };
    return cost;
  }

  private timed<Args extends unknown[], Result>(work: (...args: Args) => Result): (...args: Args) => Result {
    return (...args) => {
      if (this.isTiming) return work(...args);
      const startedAt = performance.now();
      this.isTiming = true;
      try {
        return work(...args);
      } finally {
        this.isTiming = false;
        this.cost.busyMs += performance.now() - startedAt;
      }
    };
  }
}
