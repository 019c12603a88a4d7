import { sleep } from "../../lib/clock";
import type { Details } from "../../lib/details";
import type { Device } from "../../lib/devices/base/device";
import { Job } from "../../lib/devices/base/job";
import { GET_STATE } from "../../lib/devices/base/state";
import { Pump } from "../../lib/devices/pump/pump";
import { isHomed } from "../../lib/devices/pump/stroke";
import type { StrokeEnd } from "../../lib/devices/pump/stroke-hooks";
import { Listeners } from "../../lib/listeners";
import type { LiveState, Point } from "./api";

/** Under the promised 10%, since a reading's cost is known only afterwards. */
const SHARE_OF_LINE = 0.09;
const SHORTEST_INTERVAL_MS = 400;
/** A read that a user asks for goes at once, unless earlier ones have used up the share of so much time to come. */
const MOST_AHEAD_MS = 10_000;
const PLOT_MS = 600_000;
/** A reservation with no stroke for this long is not in the middle of its work. */
const IDLE_RESERVATION_MS = 5000;

/** What all editors together know of one device, and the share of the line that their reads have used. */
export class DeviceMonitor {
  reading?: { state: LiveState; at: number };
  /** Why the latest poll failed. */
  error?: unknown;
  /** The stroke that is on the wire or moving. */
  stroke?: string;
  curve?: Details["curve"];
  readonly strokeEnded = new Listeners();
  private temperatures: Point[] = [];
  private paidUpAt = -Infinity;
  private polledAt = -Infinity;
  private strokeEndedAt = -Infinity;
  private reads = 0;
  private lastRead: Promise<unknown> = Promise.resolve();

  constructor(readonly device: Device) {
    if (device instanceof Pump) this.followStrokes(device);
    device.wrote.add(() => (this.polledAt = -Infinity));
  }

  get isDue(): boolean {
    return this.reads === 0 && this.now >= Math.max(this.paidUpAt, this.polledAt + SHORTEST_INTERVAL_MS);
  }

  /** A pump that has work, unless that only waits behind an idle reservation. */
  get expectsStroke(): boolean {
    const { device, now, strokeEndedAt } = this;
    if (!(device instanceof Pump) || device.load === 0) return false;
    return !device.reservation || now - strokeEndedAt < IDLE_RESERVATION_MS;
  }

  get now(): number {
    return this.device.bus.clock.now();
  }

  get temperaturePlot(): Point[] {
    const { now } = this;
    return this.temperatures.filter(([at]) => at > now - PLOT_MS).map(([at, celsius]) => [(at - now) / 1000, celsius]);
  }

  async poll(): Promise<void> {
    const { device } = this;
    const at = (this.polledAt = this.now);
    try {
      const read = (): Promise<unknown> => device.execute(device.command(GET_STATE), undefined, new Job());
      const state = (await this.withinShare(read)) as LiveState;
      this.error = undefined;
      // A stroke's own reading is the later one.
      if (!this.reading || this.reading.at <= at) this.reading = { state, at };
      if (state.temperature !== undefined) this.plot(at, state.temperature);
    } catch (error) {
      this.error = error;
      this.reading = undefined;
    }
  }

  /** Runs reads one after another, and puts off later ones until the line time that they took is paid off. */
  withinShare<Result>(read: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const { bus, endpoint } = this.device;
    this.reads++;
    const result = this.lastRead.then(async () => {
      const waitMs = this.paidUpAt - MOST_AHEAD_MS - this.now;
      if (waitMs > 0) await sleep(bus.clock, waitMs, signal);
      const [startedAt, usedBefore] = [this.now, endpoint.station.lineTimeMs];
      try {
        return await read();
      } finally {
        // Each device has its own part of the share, so that a silent one does not use up that of the others.
        const share = SHARE_OF_LINE / Math.max(1, [...bus.attached].length);
        this.paidUpAt = Math.max(this.paidUpAt, startedAt) + (endpoint.station.lineTimeMs - usedBefore) / share;
      }
    });
    this.lastRead = result.catch(() => undefined).then(() => this.reads--);
    return result;
  }

  private plot(at: number, celsius: number): void {
    if (at - (this.temperatures.at(-1)?.[0] ?? -Infinity) < 950) return;
    this.temperatures = [...this.temperatures.filter(([earlier]) => earlier > at - PLOT_MS), [at, celsius]];
  }

  /** A stroke reads the pump anyway, so following it costs no time on the line. */
  private followStrokes(pump: Pump): void {
    const journal = pump.strokeObserver;
    pump.strokeObserver = (job, stroke) => {
      const observer = journal?.(job, stroke) ?? {};
      return {
        ...observer,
        beforeSend: async (intent) => {
          await observer.beforeSend?.(intent);
          this.stroke = stroke.name;
        },
        onEnd: (end) => {
          try {
            observer.onEnd?.(end);
          } finally {
            this.noteEnd(end, job);
          }
        },
      };
    };
  }

  private noteEnd({ after }: StrokeEnd, job: Job): void {
    this.stroke = undefined;
    this.strokeEndedAt = this.now;
    this.curve = job.details.curve ?? this.curve;
    const state = after && { status: after.status, homed: isHomed(after), held: after.held, free: after.free };
    this.reading = state && { state, at: this.now };
    if (state) this.error = undefined;
    this.strokeEnded.emit();
  }
}
