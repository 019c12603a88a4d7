import { settleWithin, type Clock } from "../clock";
import { LhError } from "../errors";
import type { Connector } from "../links/link";
import { Listeners } from "../listeners";
import { addressOf, formatFrame, type Frame } from "../protocol/frame";
import { Connection, type ConnectionOptions, type LinkState } from "./connection";
import { Dispatcher, LATE_TIMEOUTS } from "./dispatcher";
import type { Exchange } from "./exchange";
import type { Medium } from "./medium";
import { Station } from "./station";
import { texts } from "./texts";
import type { TraceEntry } from "./trace";
import { Transaction, type RequestOptions } from "./transaction";

export interface BusOptions extends ConnectionOptions {
  timeoutMs: number;
  retries: number;
  /** The least pause between a device's reply and the next request to it. */
  gapMs?: number;
}

/** A gateway that has delivered nothing through this many timeouts and this long gets a new connection. */
const SILENT_GATEWAY = { misses: 3, ms: 2000 };
/** Each of the two steps of closing. Node-RED allows 15 s for all of it. */
const CLOSE_STEP_MS = 4000;

/** One RS-485 line or CAN network, shared by the devices on it. */
export class Bus<Data = unknown> {
  readonly name: string;
  readonly clock: Clock;
  readonly timeoutMs: number;
  /** Tries for what is safe to repeat. */
  readonly attempts: number;
  readonly kind: "serial" | "can";
  readonly stateChanged: Listeners<LinkState>;
  readonly traced: Listeners<TraceEntry>;
  /** Frames that answer no request. */
  readonly unasked = new Listeners<Frame>();
  /** Counts connections. What was sent on an earlier one may still arrive, or never. */
  epoch = 0;
  private readonly connection: Connection<Data>;
  private readonly dispatcher: Dispatcher<Data>;
  private readonly stations = new Map<Station, (() => Promise<void>) | undefined>();
  private silence?: { since: number; misses: number };

  constructor(
    readonly connector: Connector<Data>,
    private readonly medium: Medium<Data>,
    options: BusOptions,
  ) {
    const { name, timeoutMs, retries, clock } = options;
    this.name = name;
    this.clock = clock;
    this.timeoutMs = timeoutMs;
    this.attempts = retries + 1;
    this.kind = medium.kind;
    this.dispatcher = new Dispatcher(clock, medium, timeoutMs, {
      isOpen: () => this.state.is === "open",
      epoch: () => this.epoch,
      send: (data) => this.connection.send(data),
      missed: () => this.noteSilence(),
      unasked: (frame) => this.route(frame),
    });
    this.connection = new Connection(connector, options, (data) => {
      this.silence = undefined;
      this.dispatcher.receive(data);
    });
    this.traced = this.dispatcher.traced;
    this.stateChanged = this.connection.changed;
    this.stateChanged.add((state) => this.follow(state));
  }

  get state(): LinkState {
    return this.connection.state;
  }

  get simulated(): boolean {
    return this.connector.simulated === true;
  }

  /** How long after its request a reply may still come. */
  get latestReplyMs(): number {
    return (1 + LATE_TIMEOUTS) * this.timeoutMs;
  }

  /** The identity of the port that this bus holds. */
  get port(): string | undefined {
    return this.connection.port;
  }

  /** Call it when `inUse` may have changed for any bus: takes the port from a holder that is no longer in use. */
  reconsiderPort(): void {
    this.connection.reconsiderPort();
  }

  /** `beforeClose` may still use the line. */
  attach(name: string, address: number, canType: number | undefined, beforeClose?: () => Promise<void>): Station {
    // One whole failed request is not yet an outage: the next one is tried too.
    const station = new Station(name, address, canType, Math.max(3, this.attempts + 1));
    this.stations.set(station, beforeClose);
    return station;
  }

  detach(station: Station): void {
    station.rejectAll(new LhError("CANCELLED", texts.closed({ name: station.name })));
    this.stations.delete(station);
  }

  request<Result>(station: Station, exchange: Exchange<Result>, options: RequestOptions<Result> = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      options.signal?.throwIfAborted();
      if (!this.stations.has(station)) throw new LhError("CANCELLED", texts.closed({ name: station.name }));
      if (this.state.is === "down") this.reconsiderPort();
      if ("error" in this.state) throw this.state.error;
      const attempts = exchange.repeatable ? (options.attempts ?? this.attempts) : 1;
      const transaction = new Transaction(exchange, options, attempts, resolve as (result: unknown) => void, reject);
      const refusal = transaction.isRoutine ? station.refusal(this.clock.now()) : undefined;
      if (refusal) transaction.reject(refusal);
      else this.dispatcher.add(station, transaction);
      transaction.followSignal();
    });
  }

  /** Sends a CAN frame that is owed no single reply. */
  broadcast(frame: Frame, command: string): void {
    if ("error" in this.state) throw this.state.error;
    this.connection.send(this.medium.encode(frame, this.clock.now()));
    this.traced.emit({ direction: "tx", raw: formatFrame(frame), command });
  }

  /** Waits for the connection attempt under way, and rejects if the link is then down. */
  async opened(): Promise<void> {
    this.reconsiderPort();
    if (this.state.is === "connecting") {
      await new Promise<void>((resolve) => {
        const unsubscribe = this.stateChanged.add(() => resolve(unsubscribe()));
      });
    }
    if ("error" in this.state) throw this.state.error;
  }

  /** Resolves when no reply to an earlier request of this kind can still come. */
  repliesSettled({ replyKey }: Exchange, signal?: AbortSignal): Promise<void> {
    const { owed } = this.dispatcher;
    return owed.until(() => !owed.get(replyKey), signal);
  }

  /** Waits out late replies first, so that the bus that opens this port next cannot take them. */
  async close(): Promise<void> {
    const { owed } = this.dispatcher;
    const farewells = [...this.stations.values()].map(async (beforeClose) => beforeClose?.());
    await settleWithin(this.clock, CLOSE_STEP_MS, Promise.allSettled(farewells));
    for (const station of this.stations.keys()) this.detach(station);
    if (this.state.is === "open" && this.port !== undefined) {
      await settleWithin(
        this.clock,
        CLOSE_STEP_MS,
        owed.until(() => !owed.any),
      );
    }
    await this.connection.close();
    owed.clearAll();
  }

  private follow(state: LinkState): void {
    if (state.is === "open") {
      this.epoch++;
      this.silence = undefined;
      this.medium.reset();
      for (const station of this.stations.keys()) station.noteNewLink();
      this.dispatcher.resume();
    } else if ("error" in state) {
      for (const station of this.stations.keys()) station.rejectAll(state.error);
      this.dispatcher.abandon(state.error);
    }
  }

  private noteSilence(): void {
    if (!this.connector.failsSilently) return;
    const now = this.clock.now();
    this.silence ??= { since: now, misses: 0 };
    const { misses, ms } = SILENT_GATEWAY;
    if (++this.silence.misses >= misses && now - this.silence.since >= ms) this.connection.renew();
  }

  private route(frame: Frame): void {
    const address = addressOf(frame);
    for (const station of this.stations.keys()) if (station.address === address) station.unasked.emit(frame);
    this.unasked.emit(frame);
  }
}
