import { settleWithin, type Clock } from "../clock";
import { LhError } from "../errors";
import type { Connector } from "../links/link";
import { Listeners } from "../listeners";
import { addressOf, formatFrame, type Frame } from "../protocol/frame";
import { Connection, type ConnectionOptions, type LinkState } from "./connection";
import { Dispatcher } from "./dispatcher";
import type { Exchange } from "./exchange";
import type { Medium } from "./medium";
import { SilenceWatch } from "./silence-watch";
import { Station } from "./station";
import { texts } from "./texts";
import { LATE_TIMEOUTS } from "./timing";
import type { TraceEntry } from "./trace";
import { Transaction, type RequestOptions } from "./transaction";

export interface BusOptions extends Omit<ConnectionOptions, "opensAt"> {
  timeoutMs: number;
  retries: number;
  /** The least pause between a device's reply and the next request to it. */
  gapMs?: number;
  /** When this process began, on the clock. Replies to one that was killed just before may still be on their way. */
  processStartedAt?: number;
}

/** Each of the two steps of closing. Node-RED allows 15 s for all of it. */
const CLOSE_STEP_MS = 4000;

function closedError({ name }: { name: string }): LhError {
  return new LhError("CANCELLED", texts.closed({ name }));
}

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
  private readonly silence: SilenceWatch;

  constructor(
    readonly connector: Connector<Data>,
    private readonly medium: Medium<Data>,
    private readonly options: BusOptions,
  ) {
    const { name, timeoutMs, retries, clock, gapMs = 0, processStartedAt = -Infinity } = options;
    this.name = name;
    this.clock = clock;
    this.timeoutMs = timeoutMs;
    this.attempts = retries + 1;
    this.kind = medium.kind;
    this.dispatcher = new Dispatcher(medium, {
      clock,
      connector,
      timeoutMs,
      gapMs,
      attempts: this.attempts,
      isReady: () => this.connection.ready,
      epoch: () => this.epoch,
      send: (data) => this.connection.send(data),
      missed: () => this.silence.noteMiss(),
      unasked: (frame) => this.route(frame),
    });
    this.silence = new SilenceWatch(clock, {
      reconnect: connector.failsSilently ? () => this.connection.renew() : undefined,
      canSetUp: () => this.connection.canSetUp,
      setUpAgain: () => {
        if (this.dispatcher.inFlight > 0) return false;
        void this.connection.setUpAgain().then(() => this.dispatcher.resume());
        return true;
      },
    });
    const opensAt = this.simulated ? undefined : processStartedAt + Math.min(this.latestReplyMs, CLOSE_STEP_MS);
    this.connection = new Connection(
      connector,
      { ...options, opensAt },
      {
        receive: (data) => {
          this.silence.noteData();
          this.dispatcher.receive(data);
        },
        repliesOver: () => this.repliesOver(),
      },
    );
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

  get attached(): Iterable<Station> {
    return this.stations.keys();
  }

  /** True while no node needs this bus and another one has its port. That is no fault. */
  get hasYielded(): boolean {
    return this.state.is === "down" && this.state.hint === "port used twice" && !this.connection.inUse();
  }

  /** How long after its request a reply may still come. */
  get latestReplyMs(): number {
    return (1 + LATE_TIMEOUTS) * this.timeoutMs;
  }

  /** The identity of the port that this bus holds. */
  get port(): string | undefined {
    return this.connection.port;
  }

  /** How long the request and its reply take on the wire. */
  wireMs(exchange: Exchange): number {
    return this.medium.wireMs(exchange);
  }

  /** Call it when `inUse` may have changed for any bus: takes the port from a holder that is no longer in use. */
  reconsiderPort(): void {
    this.connection.reconsiderPort();
  }

  /** `beforeClose` may still use the line. */
  attach(name: string, address: number, canType: number | undefined, beforeClose?: () => Promise<void>): Station {
    const station = new Station(name, address, canType, this.attempts);
    this.stations.set(station, beforeClose);
    return station;
  }

  /** Its waiting requests end with `reason`, and later ones are refused. */
  detach(station: Station, reason = closedError(station)): void {
    station.rejectAll(reason);
    this.stations.delete(station);
  }

  request<Result>(station: Station, exchange: Exchange<Result>, options: RequestOptions<Result> = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      options.signal?.throwIfAborted();
      if (!this.stations.has(station)) throw closedError(station);
      if (this.state.is === "down") this.reconsiderPort();
      if ("error" in this.state) throw this.state.error;
      const attempts = exchange.repeatable ? (options.attempts ?? this.attempts) : 1;
      const transaction = new Transaction(
        station,
        exchange,
        options,
        attempts,
        resolve as (result: unknown) => void,
        reject,
      );
      const refusal = transaction.isRoutine ? station.refusal(this.clock.now()) : undefined;
      if (refusal) return transaction.reject(refusal);
      this.silence.setUpIfDue();
      this.dispatcher.add(transaction);
      transaction.followSignal();
    });
  }

  /** Sends a CAN frame that expects no single reply. */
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
    const { pending } = this.dispatcher;
    return pending.until(() => !pending.get(replyKey), signal);
  }

  /** Waits out late replies first, so that the bus that opens this port next cannot take them. */
  async close(reason?: LhError): Promise<void> {
    const lastWork = [...this.stations.values()].map(async (beforeClose) => beforeClose?.());
    await settleWithin(this.clock, CLOSE_STEP_MS, Promise.allSettled(lastWork));
    for (const station of this.stations.keys()) this.detach(station, reason);
    if (this.state.is === "open" && this.port !== undefined) await this.repliesOver();
    if (this.dispatcher.silent && this.port !== undefined) this.options.ports?.leftSilent.add(this.port);
    await this.connection.close(reason ?? closedError(this));
    this.dispatcher.pending.clearAll();
  }

  private repliesOver(): Promise<void> {
    const { pending } = this.dispatcher;
    const noneLeft = pending.until(() => !pending.any);
    return settleWithin(this.clock, CLOSE_STEP_MS, noneLeft);
  }

  private follow(state: LinkState): void {
    if (state.is === "open") {
      this.epoch++;
      if (this.port !== undefined && this.options.ports?.leftSilent.delete(this.port)) this.dispatcher.silent = true;
      this.silence.noteOpen();
      this.medium.reset();
      for (const station of this.stations.keys()) station.noteNewLink();
      this.dispatcher.resume();
    } else if ("error" in state) {
      this.silence.stop();
      for (const station of this.stations.keys()) station.rejectAll(state.error);
      this.dispatcher.abandon(state.error);
    }
  }

  private route(frame: Frame): void {
    const address = addressOf(frame);
    for (const station of this.stations.keys()) if (station.address === address) station.unasked.emit(frame);
    this.unasked.emit(frame);
  }
}
