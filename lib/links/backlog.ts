export const BACKLOG_LIMIT = 1024;
const LONGEST_WAIT_MS = 1000;
const RETRY_MS = 1;

export interface BacklogSink<Item> {
  /** Writes what the driver takes now, and gives back the rest. */
  write(item: Item): Item | undefined;
  /** `write` threw. The backlog has been dropped. */
  failed(error: unknown): void;
  /** Too much has waited, or for too long. The backlog has been dropped. */
  stalled(): void;
}

/** Carries a burst over a driver's small queue, in order. What cannot go soon is stale and never goes. */
export class Backlog<Item> {
  private waiting: { item: Item; since: number }[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly sink: BacklogSink<Item>) {}

  send(item: Item): void {
    if (this.waiting.length >= BACKLOG_LIMIT) return this.giveUp();
    this.waiting.push({ item, since: performance.now() });
    if (this.waiting.length === 1) this.write();
  }

  /** Tries again now, for a sink that knows when it has room. */
  resume(): void {
    clearTimeout(this.timer);
    const oldest = this.waiting[0];
    if (oldest && performance.now() - oldest.since > LONGEST_WAIT_MS) return this.giveUp();
    this.write();
  }

  drop(): void {
    clearTimeout(this.timer);
    this.waiting = [];
  }

  private write(): void {
    try {
      for (let next = this.waiting[0]; next; next = this.waiting[0]) {
        const rest = this.sink.write(next.item);
        if (rest !== undefined) {
          next.item = rest;
          this.timer = setTimeout(() => this.resume(), RETRY_MS);
          return;
        }
        this.waiting.shift();
      }
    } catch (error) {
      this.drop();
      this.sink.failed(error);
    }
  }

  private giveUp(): void {
    this.drop();
    this.sink.stalled();
  }
}
