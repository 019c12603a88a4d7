import type { Clock } from "../../lib/clock";
import type { Connector } from "../../lib/links/link";

/** One life of a process. Once it has ended, the process's timers never fire and its frames go nowhere. */
export class Life {
  isOver = false;
  readonly clock: Clock;
  private readonly atEnd = new Set<() => void>();

  constructor(clock: Clock) {
    this.clock = {
      now: () => clock.now(),
      after: (ms, callback) => {
        if (this.isOver) return () => undefined;
        const cancel = clock.after(ms, () => {
          this.atEnd.delete(cancel);
          callback();
        });
        this.atEnd.add(cancel);
        return () => void (this.atEnd.delete(cancel) && cancel());
      },
    };
  }

  /** The port as this process has it. `onSent` is called after each frame that it writes. */
  connectorTo<Data>(port: Connector<Data>, onSent: () => void): Connector<Data> {
    return {
      name: port.name,
      failsSilently: port.failsSilently,
      identity: () => port.identity(),
      open: async (events) => {
        const link = await port.open({
          ...events,
          data: (data) => void (this.isOver || events.data(data)),
          lost: (fault) => void (this.isOver || events.lost(fault)),
        });
        const send = (data: Data): void => {
          if (this.isOver) return;
          link.send(data);
          onSent();
        };
        return { ...link, send };
      },
    };
  }

  /** Gives what the work gives, or `ifOver()` as soon as the life ends. */
  race<Result>(work: Promise<Result>, ifOver: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve(ifOver());
      if (this.isOver) giveUp();
      this.atEnd.add(giveUp);
      work.then(resolve, reject).finally(() => this.atEnd.delete(giveUp));
    });
  }

  end(): void {
    this.isOver = true;
    for (const step of this.atEnd) step();
    this.atEnd.clear();
  }
}
