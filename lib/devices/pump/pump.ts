import { settleWithin } from "../../clock";
import type { Command } from "../../commands/command";
import type { StoredSetting } from "../../commands/stored-setting";
import { LhError } from "../../errors";
import { readInRange } from "../../input/quantity";
import { Device, optionsFor, type DeviceOptions } from "../base/device";
import type { SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import { VolatileMemory } from "../base/memory";
import { strokeOptions } from "./attempts";
import { warnIfSmaller } from "./capacity";
import { CheckedEndpoint } from "./checked-endpoint";
import type { PumpModel } from "./commands";
import type { Direction } from "./fields";
import { settleInterrupted } from "./interrupted-stroke";
import { queueTexts } from "./queue-texts";
import type { ReservationInfo } from "./reservation";
import { halt } from "./restart";
import { isHomed, type IdleState, type Stroke, type Volume } from "./stroke";
import { HookCalls, type Settle, type Settlement, type StrokeIntent, type StrokeObserver } from "./stroke-hooks";
import { checkedStroke, withTransferHint, withWaitingHint } from "./stroke-input";
import { StrokeQueue, type WaitingWork, type WorkKind } from "./stroke-queue";
import { StrokeRunner, type StrokeOptions, type StrokeResult } from "./stroke-runner";
import { texts } from "./texts";
import { DEFAULT_TRAVEL_TOLERANCE } from "./travel";
import { tableSettings, writeToPump } from "./writes";

/** A mute pump must not hold up a deploy. */
const LONGEST_START_WAIT_MS = 2500;

export interface ReserveOptions {
  /** A label for the status of those who wait. */
  holder?: string;
  /** A job that holds the pump gets a token of its own, which shuts out the outer one until it is released. */
  nested?: boolean;
  /** The message's reservations on other pumps, so that a circle of waiting messages is found. */
  alsoHolds?: { pump: Pump; token: string }[];
}

export type PumpStrokeOptions = StrokeOptions & Pick<ReserveOptions, "alsoHolds">;

/** An ESM plunger pump. Its strokes and writes share one queue, while reads go on beside them. */
export class Pump extends Device<PumpModel> {
  /** Hooks for every stroke, called after those in the stroke's own options. */
  strokeObserver?: (job: Job, stroke: Stroke) => StrokeObserver;
  private readonly checked = new CheckedEndpoint(this.endpoint, this.commands);
  private readonly queue = new StrokeQueue(this.bus.clock, () => this.restoreSpeedsOnceAtRest());
  readonly reservationChanged = this.queue.reservationChanged;
  private readonly heldElsewhere = new WeakMap<Job, ReserveOptions["alsoHolds"]>();
  private readonly runner: StrokeRunner;
  private readonly unsubscribe: () => void;

  constructor(model: PumpModel, options: DeviceOptions) {
    const { memory = new VolatileMemory(), travelTolerance = DEFAULT_TRAVEL_TOLERANCE } = options;
    const tolerance = readInRange(travelTolerance, "travelTolerance", { min: 0, max: Infinity });
    super(model, options);
    this.runner = new StrokeRunner(this.checked, model, memory, tolerance);
    this.reservationChanged.add(() => {
      if (!this.runner.speeds.areKept) return;
      this.runner.speeds.areKept = false;
      this.queue.requestTidyUp();
    });
    // What was asked of the pump before the link went must not run after it is back.
    this.unsubscribe = this.bus.stateChanged.add((state) => {
      if (state.is !== "down") return;
      this.runner.noteOutage(state.error);
      this.queue.cancelWaiting(new LhError("CANCELLED", queueTexts.linkLost({ cause: state.error })));
    });
  }

  get reservation(): ReservationInfo | undefined {
    return this.queue.reservation?.info;
  }

  get waiting(): WaitingWork[] {
    return this.queue.waiting;
  }

  override get storedSettings(): StoredSetting[] {
    return [...super.storedSettings, ...tableSettings(this.commands)];
  }

  /** Runs one stroke exactly once, or fails with a code that says whether the plunger may have moved. */
  async stroke(asked: Stroke, job: Job, options: PumpStrokeOptions = {}): Promise<StrokeResult> {
    this.assertUsable();
    const [stroke, how] = checkedStroke(this, asked, options);
    if (how.probe) job.audit.probe = how.probe.name;
    const kind = { command: stroke.name, isStroke: true, alsoHolds: Pump.queuesOf(options) };
    const observer = this.strokeObserver?.(job, stroke) ?? {};
    const hooks = new HookCalls(how, observer, job);
    const run = async (): Promise<StrokeResult> => {
      try {
        await observer.atTurn?.(this.settlerFor(job));
        return await this.runner.run(stroke, how, job, hooks);
      } catch (error) {
        throw withWaitingHint(error, stroke, this.queue);
      }
    };
    try {
      return await this.queue.add(job, kind, run);
    } catch (error) {
      hooks.onFailure(error);
      throw error;
    }
  }

  /** Waits for the pump, and gives the token that lets a job use it. */
  async reserve(job: Job, timeoutS: number, options: ReserveOptions = {}): Promise<string> {
    this.assertUsable();
    return await this.queue.take(job, timeoutS, { ...options, alsoHolds: Pump.queuesOf(options) });
  }

  /** Tells of the message's reservations on other pumps, so that a circle is also found when its write waits here. */
  noteOtherReservations(job: Job, alsoHolds: ReserveOptions["alsoHolds"]): void {
    this.heldElsewhere.set(job, alsoHolds);
  }

  release(job: Job): Promise<boolean> {
    return this.queue.release(job);
  }

  /** Ends the reservation without its holder. False where there was none. */
  freeReservation(): boolean {
    return this.queue.free();
  }

  /** Ends a reservation at once, unless it is over. With a reason, it cancels what waits, as a failed stroke does. */
  endReservation(token: string, cancelWaiting?: LhError): void {
    if (cancelWaiting && this.queue.find(token)) this.queue.cancelWaiting(cancelWaiting);
    else this.queue.end(token);
  }

  /** The stored speed, if it has been read since the last write. It sends nothing. */
  knownSpeed(direction: Direction): number | undefined {
    return this.runner.speeds.knownSpeed(direction);
  }

  isReservedBy(job: Job): boolean {
    return this.queue.find(job.reservation) !== undefined;
  }

  /** Takes its turn, and waits until the plunger stands still. */
  readIdleState(job: Job): Promise<IdleState> {
    return this.queue.add(job, { command: "get-state" }, () => this.runner.plunger.waitForRest(job.signal));
  }

  /** Says what became of a stroke that was cut off by a crash, a stop or a deploy. It moves nothing. */
  settleInterrupted(intent: StrokeIntent, job: Job): Promise<Settlement> {
    return this.inTurn(job, (settle) => settle(intent));
  }

  /** Runs work in the queue, where it may settle an interrupted stroke before any other can run. */
  inTurn<Result>(job: Job, work: (settle: Settle) => Promise<Result>): Promise<Result> {
    return this.queue.add(job, { command: "get-state" }, () => work(this.settlerFor(job)));
  }

  /** Puts back a speed that a crash or a deploy has left, once the plunger rests. It moves nothing. */
  async restoreLeftSpeeds(job: Job): Promise<void> {
    const { speeds, plunger } = this.runner;
    if (!speeds.mayBeOverridden) return;
    await this.queue.add(job, { command: "set-speed" }, async () => {
      // An earlier process may have sent a stroke that has yet to show.
      if (!plunger.isAtRest) plunger.noteSent();
      await plunger.waitForRest(job.signal, true);
      await speeds.restoreAll(strokeOptions(this.bus, job.signal));
    });
  }

  /** In the strokes' own queue, so that no write, `save` or backup meets a stroke's passing speed. */
  exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    const command = job.details.command ?? "write";
    const atStoredSpeeds = async (): Promise<Result> => {
      this.beginWriting(job);
      if (this.checked.needsCheckBefore()) await this.checked.identify({ signal: job.signal, evenIfOffline: true });
      await this.runner.speeds.restoreAll(strokeOptions(this.bus, job.signal));
      this.runner.forgetReadings();
      return work();
    };
    const alsoHolds = Pump.queuesOf({ alsoHolds: this.heldElsewhere.get(job) });
    return this.queue.add(job, { command, alsoHolds }, this.unlessStale(atStoredSpeeds));
  }

  override valueFor<Value>(command: Command<Value>, input: unknown, what?: string): Value {
    let value: Value;
    try {
      value = super.valueFor(command, input, what);
    } catch (error) {
      throw withTransferHint(error, command, input, this.model.capacity);
    }
    const address = command.name === "set-address" && this.endpoint.wire === "ascii" ? Number(value) : 0;
    const highest = this.model.maxSerialAddress ?? Infinity;
    if (address <= highest) return value;
    throw new LhError("INVALID_INPUT", texts.serialAddress({ highest, address }));
  }

  override write(command: Command, input: unknown, job: Job): Promise<unknown> {
    return this.wrote.around({ command: command.name, value: input, job }, () => {
      const value = this.valueFor(command, input);
      this.beginWriting(job);
      return writeToPump(this.runner, command, value, { ...optionsFor(job), evenIfOffline: true });
    });
  }

  protected override async run(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command.name === "set-address") this.assertAddressIsOwn(value as number);
    if (command.kind === "write") return super.run(command, value, job);
    if (command.kind === "stroke") return void (await this.stroke({ name: command.name, value } as Stroke, job));
    const result = await this.checked.send(command, value, optionsFor(job));
    if (command.name === "get-volume") warnIfSmaller(result as Volume, this.model, job);
    return result;
  }

  protected override async readState(options: SendOptions): Promise<object> {
    const { checked, commands } = this;
    const status = await checked.ask(commands["get-status"], options);
    const homing = await checked.ask(commands["get-home-status"], options);
    return { status, homed: isHomed({ homing, status }), ...(await checked.ask(commands["get-volume"], options)) };
  }

  protected override cancelWork(reason: LhError): void {
    this.queue.cancelWaiting(reason);
    super.cancelWork(reason);
  }

  protected async makeSafe(withHalt: boolean): Promise<void> {
    if (withHalt) await halt(this.checked, this.runner.plunger);
  }

  /** A speed is put back even under a moving plunger, since the next deploy may have no node for this pump. */
  protected async windDown(): Promise<void> {
    this.unsubscribe();
    await this.queue.idle;
    await settleWithin(this.bus.clock, LONGEST_START_WAIT_MS, this.runner.plunger.waitOutStart());
    await this.runner.speeds.restore({ priority: "stroke" }).catch(() => undefined);
  }

  private static queuesOf({ alsoHolds }: ReserveOptions): WorkKind["alsoHolds"] {
    return alsoHolds?.map(({ pump, token }) => ({ queue: pump.queue, token }));
  }

  private settlerFor(job: Job): Settle {
    return (intent) => settleInterrupted(this.runner, intent, job);
  }

  /** After a cancelled stroke, the plunger finishes at its own speed first. After a failure the next stroke does it. */
  private restoreSpeedsOnceAtRest(): Promise<void> | undefined {
    const { speeds, plunger } = this.runner;
    speeds.areKept &&= this.queue.reservation !== undefined;
    if (!speeds.areOverridden || speeds.areKept) return undefined;
    return plunger
      .waitForRest(this.closeSignal)
      .then(() => speeds.restore(strokeOptions(this.bus)))
      .catch(() => undefined);
  }
}
