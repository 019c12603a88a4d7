import { sleep } from "../../clock";
import { hasCode, LhError, textOfError } from "../../errors";
import { assertNotExpired } from "../base/expiry";
import type { Job } from "../base/job";
import type { Memory } from "../base/memory";
import { PressureMonitor } from "../probe/pressure-monitor";
import type { Probe } from "../probe/probe";
import { strokeOptions } from "./attempts";
import { warnIfSmaller } from "./capacity";
import type { CheckedEndpoint } from "./checked-endpoint";
import type { PumpModel } from "./commands";
import { Delivery, notHomed } from "./delivery";
import { DIRECTIONS } from "./fields";
import { outcomeTexts } from "./outcome-texts";
import { PlungerTracker } from "./plunger-tracker";
import { Speeds } from "./speeds";
import { directionsOf, isHomed, travelOf, type IdleState, type Stroke } from "./stroke";
import type { HookCalls, StrokeEnd, StrokeHooks, StrokeIntent } from "./stroke-hooks";
import { texts } from "./texts";
import { TravelCheck } from "./travel-check";

export interface StrokeOptions extends StrokeHooks {
  /** For this stroke only. */
  speed?: number;
  /** Leaves the speed in the pump for the next such stroke of the reservation. Anything else puts it back. */
  keepsSpeed?: boolean;
  /** The time for the liquid to follow the plunger. */
  delayS?: number;
  probe?: Probe;
  /** Names the kind of stroke, so that its curve is compared with its like. */
  profile?(speed: number): string;
  /** Skips a home unless the pump is not homed, or has collided or failed to home since it was. */
  onlyIfNotHomed?: boolean;
}

export interface StrokeResult {
  before: IdleState;
  after: IdleState;
}

/** The pump's own status may forget a collision, and the plunger has lost steps all the same. */
const NEEDS_HOMING = "needs-homing";

/** All the steps around one stroke: waiting for rest, the speed, the probe, the delay. Never two at once. */
export class StrokeRunner {
  readonly speeds: Speeds;
  readonly plunger: PlungerTracker;
  readonly travel: TravelCheck;
  /** Set when the link has gone since the current stroke's turn began. */
  private outage?: LhError;

  constructor(
    readonly endpoint: CheckedEndpoint,
    private readonly model: PumpModel,
    private readonly memory: Memory,
    tolerance: number,
  ) {
    this.speeds = new Speeds(endpoint, memory);
    this.plunger = new PlungerTracker(endpoint);
    this.travel = new TravelCheck(endpoint, { capacity: model.capacity, tolerance }, memory);
  }

  noteOutage(error: LhError): void {
    this.plunger.isAtRest = false;
    this.outage = error;
  }

  /** A write may change anything that was read. */
  forgetReadings(): void {
    this.plunger.forgetLastEnd();
    this.speeds.forget();
  }

  /** `isCertain` is false where the pump is merely found not homed. */
  noteRestart(isCertain: boolean): void {
    this.forgetReadings();
    this.travel.forgetPipetting();
    this.travel.tables.noteRestart(isCertain);
  }

  async run(stroke: Stroke, how: StrokeOptions, job: Job, hooks: HookCalls): Promise<StrokeResult> {
    const options = strokeOptions(this.endpoint.bus, job.signal);
    assertNotExpired(job);
    this.outage = undefined;
    const before = await this.stateBefore(stroke, job);
    if (stroke.name !== "home" && !isHomed(before)) throw notHomed();
    if (stroke.name === "home" && how.onlyIfNotHomed && isHomed(before) && !this.memory.get(NEEDS_HOMING)) {
      job.details.skipped = true;
      return { before, after: before };
    }

    const { speeds } = this;
    const mayKeep = how.keepsSpeed === true && speeds.areKept;
    const travel = travelOf(stroke, before);
    const needsStored = directionsOf(stroke).filter((each) => how.speed === undefined || !(each in travel));
    await speeds.restoreAll(options, mayKeep ? DIRECTIONS.filter((each) => !needsStored.includes(each)) : []);
    const end: StrokeEnd = { plungerFinished: false };
    try {
      const after = await this.move({ stroke, before }, { ...how, keepsSpeed: mayKeep }, job, hooks, end);
      speeds.areKept = how.keepsSpeed === true;
      hooks.onEnd(end);
      return { before, after };
    } catch (error) {
      const homeFailed = stroke.name === "home" && !end.plungerFinished && hasCode(error, "OUTCOME_UNKNOWN", "STOPPED");
      if (homeFailed || hasCode(error, "COLLISION", "HOMING_FAILED")) this.requireHoming();
      hooks.onEnd({ ...end, error });
      throw error;
    } finally {
      if (!speeds.areKept)
        await speeds.restore(options).catch((error: unknown) => {
          if (!job.signal.aborted) job.warn(texts.speedNotBack({ cause: textOfError(error) }));
        });
    }
  }

  private async stateBefore(stroke: Stroke, job: Job): Promise<IdleState> {
    const { endpoint, plunger, model } = this;
    // Waited out first, so that the stroke follows its checks at once.
    const exchange = endpoint.unchecked.exchange<unknown, unknown>(model.commands[stroke.name], stroke.value);
    await endpoint.bus.repliesSettled(exchange, job.signal);
    const before =
      (await plunger.stateJustRead(job.signal)) ??
      (await plunger.waitForRest(job.signal, stroke.name === "home", () => job.report({ is: "waiting" })));
    job.details.heldBefore ??= before.held;
    Object.assign(job.details, { held: before.held, free: before.free });
    warnIfSmaller(before, model, job);
    if (before.homing === "not-homed") this.noteRestart(false);
    if (before.status === "collision") this.requireHoming();
    this.travel.empty.noteStart(before);
    return before;
  }

  private requireHoming(): void {
    if (!this.memory.get(NEEDS_HOMING)) void this.memory.set(NEEDS_HOMING, true);
  }

  /** Fills in `end` as it learns how the stroke went. */
  private async move(
    intent: StrokeIntent,
    how: StrokeOptions,
    job: Job,
    hooks: HookCalls,
    end: StrokeEnd,
  ): Promise<IdleState> {
    const { endpoint, speeds, plunger } = this;
    const { stroke, before } = intent;
    const options = strokeOptions(endpoint.bus, job.signal);
    const travel = travelOf(stroke, before);
    const monitor = how.probe && new PressureMonitor(how.probe, job);
    const assertMaySend = (): void => {
      job.signal.throwIfAborted();
      if (this.outage) throw this.outage;
      assertNotExpired(job);
    };

    await monitor?.arm(options);
    if (!endpoint.bus.simulated) monitor?.warnIfSimulated();
    for (const direction of DIRECTIONS.filter((each) => each in travel)) {
      if (how.speed !== undefined) await speeds.override(direction, how.speed, options, how.keepsSpeed);
      if (monitor) job.details.profile = how.profile?.(how.speed ?? (await speeds.read(direction, options)));
    }
    assertMaySend();
    await hooks.beforeSend(intent);

    const delivery = new Delivery(endpoint, this.travel, { ...intent, capacity: this.model.capacity }, job, {
      assertMaySend,
      onSend: () => {
        plunger.noteSent();
        monitor?.start();
      },
      onShown: () => plunger.noteShown(),
      onRest: (state) => (end.after = state),
      expectedMs: (attempts) => speeds.durationMs(travel, { ...options, attempts }),
    });
    let after: IdleState;
    try {
      after = await delivery.run();
      end.plungerFinished = true;
      // Whether a pump says "homed" before or after it has moved to its home offset is not documented.
      plunger.noteEnd(stroke.name === "home" ? undefined : after);
      if (stroke.name === "home" && this.memory.get(NEEDS_HOMING)) this.memory.delete(NEEDS_HOMING);
      await sleep(endpoint.bus.clock, (how.delayS ?? 0) * 1000, job.signal).catch(() => {
        job.warn(texts.delayCutShort());
      });
    } finally {
      monitor?.stop();
    }
    // A deploy during the delay must not hide an alarm.
    const wasWatched = await monitor?.assertNoClog(job.stopped ? options : strokeOptions(endpoint.bus));
    if (monitor && !wasWatched) end.unwatched = true;
    if (job.stopped) throw new LhError("STOPPED", outcomeTexts.stoppedAtEnd({ stroke: stroke.name }));
    return after;
  }
}
