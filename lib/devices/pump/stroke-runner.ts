import { sleep } from "../../clock";
import { LhError, messageOf } from "../../errors";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import { PressureMonitor } from "../probe/pressure-monitor";
import type { Probe } from "../probe/probe";
import type { PumpModel } from "./commands";
import { Delivery, notHomed, START_MS } from "./delivery";
import { DIRECTIONS, type Direction } from "./fields";
import { observeAtRest } from "./observer";
import { Speeds } from "./speeds";
import { travelOf, type IdleState, type Stroke } from "./stroke";

export interface StrokeOptions {
  /** For this stroke only. */
  speed?: number;
  /** The time for the liquid to follow the plunger. */
  delayS?: number;
  probe?: Probe;
  /** Names the kind of stroke, so that its curve is compared with its like. */
  profile?(speed: number): string;
  onlyIfNotHomed?: boolean;
}

export interface StrokeResult {
  before: IdleState;
  after: IdleState;
}

/** With a fifth of transactions lost, six tries fail once in 20,000. */
const FEWEST_ATTEMPTS = 6;
/** A stroke that follows this soon starts from the status and position that were read at the last one's end. */
const BACK_TO_BACK_MS = 20;

/** All the steps around one stroke: waiting for rest, the speed, the probe, the delay. Never two at once. */
export class StrokeRunner {
  readonly speeds: Speeds;
  /** Whether the last that was seen of the pump was a stroke's end. If not, it may be doing anything. */
  isAtRest = false;
  private hasInherited = false;
  /** Set when the link has gone since the current stroke's turn began. */
  private outage?: LhError;
  private lastEnd?: { rest: IdleState; at: number };
  /** Until then, a stroke that was sent and not seen yet may still start, whatever the status says. */
  private startsBy = -Infinity;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly model: PumpModel,
  ) {
    this.speeds = new Speeds(endpoint, model.commands);
  }

  get mayBeStarting(): boolean {
    return this.endpoint.bus.clock.now() < this.startsBy;
  }

  /** Gives an interrupted stroke its time to start. Once a later request is answered, the pump has it. */
  async waitOutStart(signal?: AbortSignal): Promise<void> {
    if (!this.mayBeStarting) return;
    await this.endpoint.ask(this.model.commands["get-home-status"], this.optionsWith(signal));
    const { clock } = this.endpoint.bus;
    this.startsBy = Math.min(this.startsBy, clock.now() + START_MS);
    await sleep(clock, this.startsBy - clock.now(), signal);
  }

  noteOutage(error: LhError): void {
    this.isAtRest = false;
    this.outage = error;
  }

  /** A write may change anything that was read. */
  forgetReadings(): void {
    this.lastEnd = undefined;
    this.speeds.forget();
  }

  optionsWith(signal?: AbortSignal): SendOptions {
    return { signal, priority: "stroke", attempts: Math.max(FEWEST_ATTEMPTS, this.endpoint.bus.attempts) };
  }

  async run(stroke: Stroke, how: StrokeOptions, job: Job): Promise<StrokeResult> {
    const options = this.optionsWith(job.signal);
    const { commands } = this.model;
    this.outage = undefined;
    // Waited out first, so that the stroke follows its checks at once.
    await this.endpoint.bus.repliesSettled(
      this.endpoint.exchange<unknown, unknown>(commands[stroke.name], stroke.value),
      job.signal,
    );
    const before =
      (await this.restJustRead(options)) ??
      (await this.waitForRest(job.signal, stroke.name === "home", () => job.report({ is: "waiting" })));
    Object.assign(job.details, { held: before.held, free: before.free });
    const isHomed = before.homing === "homed" && before.status !== "not-homed";
    if (stroke.name !== "home" && !isHomed) throw notHomed();
    if (how.onlyIfNotHomed && isHomed) {
      job.details.skipped = true;
      return { before, after: before };
    }

    await this.settleSpeeds(options);
    try {
      return { before, after: await this.move(stroke, how, before, job) };
    } finally {
      await this.speeds.restore(options).catch((error: unknown) => {
        if (job.signal.aborted) return;
        job.warn(`The stored speed is not back yet, and will be written before the next stroke: ${messageOf(error)}`);
      });
    }
  }

  /** Puts back any speed that an earlier stroke left behind. */
  async settleSpeeds(options: SendOptions): Promise<void> {
    if (!this.hasInherited) await this.speeds.inherit(options);
    this.hasInherited = true;
    await this.speeds.restore(options);
  }

  async waitForRest(signal: AbortSignal, beforeHoming = false, onMotion?: () => void): Promise<IdleState> {
    await this.waitOutStart(signal);
    const unsure = !this.isAtRest;
    this.isAtRest = false;
    const rest = await observeAtRest(this.endpoint, this.model.commands, {
      options: this.optionsWith(signal),
      mix: unsure,
      home: unsure,
      ignoreUnknownStatus: beforeHoming,
      onMotion: () => Promise.resolve(void onMotion?.()),
    });
    this.isAtRest = true;
    return rest;
  }

  /** Between two of our strokes only a restart changes the pump, and asking for its homing shows that. */
  private async restJustRead(options: SendOptions): Promise<IdleState | undefined> {
    const { endpoint, lastEnd } = this;
    this.lastEnd = undefined;
    if (!lastEnd || !this.isAtRest || endpoint.bus.clock.now() - lastEnd.at > BACK_TO_BACK_MS) return undefined;
    const homing = await endpoint.ask(this.model.commands["get-home-status"], options);
    return homing === "homed" ? lastEnd.rest : undefined;
  }

  private async move(stroke: Stroke, how: StrokeOptions, before: IdleState, job: Job): Promise<IdleState> {
    const { endpoint, model, speeds } = this;
    const options = this.optionsWith(job.signal);
    const travel = travelOf(stroke, before);
    const directions = DIRECTIONS.filter((direction) => direction in travel);
    const monitor = how.probe && new PressureMonitor(how.probe, job);

    await monitor?.arm(options);
    for (const direction of directions) {
      if (how.speed !== undefined) await speeds.lend(direction, how.speed, options);
      if (monitor) job.details.profile = how.profile?.(how.speed ?? (await speeds.read(direction, options)));
    }

    if (this.outage) throw this.outage;
    const delivery = new Delivery(endpoint, model.commands, { stroke, before, capacity: model.capacity }, job, {
      onSend: () => {
        this.isAtRest = false;
        this.startsBy = endpoint.bus.clock.now() + endpoint.bus.latestReplyMs + START_MS;
        monitor?.start();
      },
      onShown: () => (this.startsBy = -Infinity),
      expectedMs: () => this.expectedMs(travel, job.signal),
    });
    let after: IdleState;
    try {
      after = await delivery.run();
      this.isAtRest = true;
      // Whether a pump says "homed" before or after it has moved to its home offset is not documented.
      if (stroke.name !== "home") this.lastEnd = { rest: after, at: endpoint.bus.clock.now() };
      await sleep(endpoint.bus.clock, (how.delayS ?? 0) * 1000, job.signal).catch(() => {
        job.warn("The liquid's delay was cut short.");
      });
    } finally {
      monitor?.stop();
    }
    // A deploy during the delay must not hide an alarm.
    await monitor?.assertNoClog(job.stopped ? options : this.optionsWith());
    if (job.stopped)
      throw new LhError("STOPPED", `a stop came as the ${stroke.name} ended. The stroke was made in full.`);
    return after;
  }

  private async expectedMs(
    travel: Partial<Record<Direction, number>>,
    signal: AbortSignal,
  ): Promise<number | undefined> {
    let seconds = 0;
    for (const direction of DIRECTIONS) {
      const volume = travel[direction];
      if (!volume) continue;
      const speed = await this.speeds.estimate(direction, { signal, priority: "stroke", attempts: 1 }).catch(() => 0);
      if (speed === 0) return undefined;
      seconds += volume / speed;
    }
    return seconds * 1000 || undefined;
  }
}
