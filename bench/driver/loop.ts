export type Message = {
  topic?: string;
  payload?: unknown;
  commandId?: string;
  error?: { message: string };
  lh?: { curve?: { ms: number[]; pressure: number[] }; warning?: string };
};

export interface Plan {
  /** Sent in turn, again and again, each on its output of the driver. */
  messages: { port?: number; payload: unknown; device?: string; since?: string; until?: string }[];
  /** Gives each message a `commandId` of its own. */
  withIds?: boolean;
  /** Nothing more is sent after this many, or after this long. */
  count?: number;
  seconds?: number;
  /** How many are under way at once. */
  inFlight?: number;
  /** Sends by the clock instead, whether or not earlier ones are back. */
  everyMs?: number;
  /** Keeps a record of each message. Otherwise the loop's heap stays flat. */
  records?: boolean;
  /** The run fails when nothing comes back for this long. */
  patienceMs?: number;
}

export interface Result {
  count: number;
  elapsedMs: number;
  cpuMs: number;
  /** How often each payload came back, as text. */
  payloads: Record<string, number>;
  /** How often each error was caught. */
  errors: Record<string, number>;
  /** In the order of sending. `ms` counts from when the message was due. */
  records: { ms: number; failed: boolean; lh: Message["lh"] }[];
}

export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A history and a worklist's report are too large to hand over whole. */
function textOf(payload: unknown): string {
  if (Array.isArray(payload) && typeof payload[0] === "object") return `${payload.length} entries`;
  const isReport = typeof payload === "object" && payload !== null && "rows" in payload;
  return isReport ? JSON.stringify(payload, ["state", "total", "done", "seconds"]) : String(payload);
}

/** One run of a plan. It knows its messages by their topic, which every contender passes on. */
export class Loop {
  private static lastTopic = 0;
  private readonly underWay = new Map<string | undefined, { index: number; dueAt: number }>();
  private readonly payloads = new Map<string, number>();
  private readonly errors = new Map<string, number>();
  private readonly records: Result["records"] = [];
  private readonly startedAt = performance.now();
  private readonly cpuBefore = cpuMs();
  private sent = 0;
  private watchdog?: NodeJS.Timeout;
  private ticker?: NodeJS.Timeout;

  constructor(
    private readonly plan: Plan,
    private readonly send: (port: number, message: Message) => void,
    private readonly end: (outcome: Result | Error) => void,
  ) {}

  start(): void {
    const { everyMs, inFlight = 1, patienceMs = 10_000 } = this.plan;
    let backBefore = 0;
    this.watchdog = setInterval(() => {
      const back = this.sent - this.underWay.size;
      if (back === backBefore) this.finish(new Error(`Nothing came back for ${patienceMs} ms.`));
      backBefore = back;
    }, patienceMs);
    if (everyMs) this.tick(everyMs);
    else while (this.sent < inFlight && this.hasMore()) this.sendNext(this.startedAt);
  }

  receive({ topic, payload, error, lh }: Message): void {
    const now = performance.now();
    const sent = this.underWay.get(topic);
    if (!sent) return;
    this.underWay.delete(topic);
    const tally = error ? this.errors : this.payloads;
    const text = error ? error.message : textOf(payload);
    tally.set(text, (tally.get(text) ?? 0) + 1);
    if (this.plan.records) this.records[sent.index] = { ms: now - sent.dueAt, failed: error !== undefined, lh };

    if (this.hasMore()) {
      if (!this.plan.everyMs) this.sendNext(now);
    } else if (this.underWay.size === 0) {
      this.finish({
        count: this.sent,
        elapsedMs: now - this.startedAt,
        cpuMs: cpuMs() - this.cpuBefore,
        payloads: Object.fromEntries(this.payloads),
        errors: Object.fromEntries(this.errors),
        records: this.records,
      });
    }
  }

  private hasMore(): boolean {
    const { count = Infinity, seconds = Infinity } = this.plan;
    return this.sent < count && performance.now() - this.startedAt < 1000 * seconds;
  }

  private tick(everyMs: number): void {
    const dueAt = this.startedAt + this.sent * everyMs;
    this.sendNext(dueAt);
    if (this.hasMore())
      this.ticker = setTimeout(() => this.tick(everyMs), Math.max(1, dueAt + everyMs - performance.now()));
  }

  private sendNext(dueAt: number): void {
    const { messages } = this.plan;
    const { port = 0, ...properties } = messages[this.sent % messages.length] ?? {};
    const topic = String(++Loop.lastTopic);
    this.underWay.set(topic, { index: this.sent++, dueAt });
    this.send(port, { topic, ...properties, ...(this.plan.withIds && { commandId: topic }) });
  }

  private finish(outcome: Result | Error): void {
    clearInterval(this.watchdog);
    clearTimeout(this.ticker);
    this.underWay.clear();
    this.end(outcome);
  }
}
