import { isDeepStrictEqual } from "node:util";
import { settleWithin } from "../../clock";
import { LhError } from "../../errors";
import type { Command } from "../../commands/command";
import { Device, optionsFor, type DeviceOptions } from "../base/device";
import { deployError, type Job } from "../base/job";
import type { StoredSetting } from "../../commands/stored-setting";
import type { PumpModel } from "./commands";
import { calibrationPoints, DIRECTIONS, TABLE_COUNT, type Calibration } from "./fields";
import type { Stroke } from "./stroke";
import type { ReservationInfo } from "./reservation";
import { StrokeQueue, type WaitingWork } from "./stroke-queue";
import { StrokeRunner, type StrokeOptions, type StrokeResult } from "./stroke-runner";

const HIGHEST_SERIAL_ADDRESS = 8;
const HALT_TRIES = 3;
/** A mute pump must not hold up a deploy. */
const LONGEST_START_WAIT_MS = 2500;

export interface ReserveOptions {
  /** A label for the status of those who wait. */
  holder?: string;
  /** The message's reservations on other pumps, so that a circle of waiting messages is found. */
  alsoHolds?: { pump: Pump; token: string }[];
}

export class Pump extends Device<PumpModel> {
  private readonly runner = new StrokeRunner(this.endpoint, this.model);
  private readonly queue = new StrokeQueue(this.bus.clock, () => this.restoreSpeedsOnceAtRest());
  readonly reservationChanged = this.queue.reservationChanged;
  private readonly lifetime = new AbortController();
  private readonly unsubscribe: () => void;

  constructor(model: PumpModel, options: DeviceOptions) {
    super(model, options);
    // What was asked of the pump before the link went must not run after it is back.
    this.unsubscribe = this.bus.stateChanged.add((state) => {
      if (state.is !== "down") return;
      this.runner.noteOutage(state.error);
      this.queue.cancelWaiting(
        new LhError("CANCELLED", `the link went while this message waited: ${state.error.message}`),
      );
    });
  }

  stroke(stroke: Stroke, job: Job, options: StrokeOptions = {}): Promise<StrokeResult> {
    return this.queue.add(job, { command: stroke.name, isStroke: true }, () => this.runner.run(stroke, options, job));
  }

  reserve(job: Job, timeoutS: number, { holder, alsoHolds }: ReserveOptions = {}): Promise<string> {
    const held = alsoHolds?.map(({ pump, token }) => ({ queue: pump.queue, token }));
    return this.queue.take(job, timeoutS, holder, held);
  }

  get reservation(): ReservationInfo | undefined {
    return this.queue.reservation?.info;
  }

  get waiting(): WaitingWork[] {
    return this.queue.waiting;
  }

  freeReservation(): boolean {
    return this.queue.free();
  }

  release(job: Job): Promise<boolean> {
    return this.queue.release(job);
  }

  /** In the strokes' own queue, so that no write, `save` or backup meets a stroke's passing speed. */
  exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    const atStoredSpeeds = async (): Promise<Result> => {
      await this.runner.settleSpeeds(this.runner.optionsWith(job.signal));
      this.runner.forgetReadings();
      return work();
    };
    return this.queue.add(job, { command: job.details.command ?? "write" }, this.unlessStale(atStoredSpeeds));
  }

  override valueFor<Value>(command: Command<Value>, input: unknown, what?: string): Value {
    const value = super.valueFor(command, input, what);
    if (command.name === "set-address" && this.endpoint.wire === "ascii" && Number(value) > HIGHEST_SERIAL_ADDRESS) {
      throw new LhError(
        "INVALID_INPUT",
        `on RS-485 a pump's address is 1 to ${HIGHEST_SERIAL_ADDRESS}, not ${Number(value)}.`,
      );
    }
    return value;
  }

  /** A write in several CAN frames is read back: its acknowledgement does not say that every frame arrived. */
  override async write(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (this.endpoint.exchange(command, value).frames.length === 1) return super.write(command, value, job);
    const get = this.command(command.name.replace("set-", "get-"));
    for (let tries = 0; tries < this.bus.attempts; tries++) {
      await super.write(command, value, job);
      const stored = await this.endpoint.send(get, get.value && value, { ...optionsFor(job), evenIfOffline: true });
      if (isDeepStrictEqual(stored, value)) return undefined;
    }
    throw new LhError(
      "DEVICE_ERROR",
      `what it holds after ${command.name} is not what was written. Check the CAN wiring.`,
    );
  }

  override get storedSettings(): StoredSetting[] {
    const tables = Array.from({ length: TABLE_COUNT }, (_, table) =>
      DIRECTIONS.map((direction): StoredSetting => ({
        name: `calibration-${table}-${direction}`,
        schema: calibrationPoints.schema,
        get: this.commands["get-calibration"],
        set: this.commands["set-calibration"],
        key: { table, direction },
        fromResult: (result) => (result as Calibration).points,
        toValue: (points) => ({ table, direction, points }),
        needsRestart: true,
      })),
    );
    return [...super.storedSettings, ...tables.flat()];
  }

  protected override async run(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command.kind !== "stroke") return super.run(command, value, job);
    await this.stroke({ name: command.name, value } as Stroke, job);
    return undefined;
  }

  isReservedBy(job: Job): boolean {
    return this.queue.isHeldBy(job);
  }

  protected override cancelWork(reason: LhError): void {
    this.queue.cancelWaiting(reason);
    super.cancelWork(reason);
  }

  /** There is no stop command: only a restart can end a stroke early. */
  protected async makeSafe(halt: boolean): Promise<void> {
    if (!halt) return;
    for (let tries = 1; this.runner.mayBeStarting || (await this.mayBeMoving()); tries++) {
      try {
        return await this.endpoint.ask(this.commands.restart, { priority: "stop" });
      } catch (error) {
        if (tries === HALT_TRIES) throw error;
      }
    }
  }

  /** A speed is put back even under a moving plunger, since after a restart of Node-RED nobody would know of it. */
  protected async windDown(): Promise<void> {
    this.unsubscribe();
    this.lifetime.abort(deployError());
    await this.queue.idle;
    await settleWithin(this.bus.clock, LONGEST_START_WAIT_MS, this.runner.waitOutStart());
    this.runner.speeds.bequeath();
    await this.runner.speeds.restore({ priority: "stroke" }).catch(() => undefined);
  }

  private async mayBeMoving(): Promise<boolean> {
    const { endpoint, commands } = this;
    const options = { priority: "stop" } as const;
    try {
      return (
        (await endpoint.ask(commands["get-status"], options)) === "moving" ||
        (await endpoint.ask(commands["get-home-status"], options)) === "homing" ||
        (!this.runner.isAtRest && (await endpoint.ask(commands["get-mix-remaining"], options)) > 0)
      );
    } catch {
      return !this.runner.isAtRest;
    }
  }

  /** After a cancelled stroke, the plunger finishes at its own speed first. A failure leaves the speed owed. */
  private restoreSpeedsOnceAtRest(): Promise<void> | undefined {
    const { runner, lifetime } = this;
    if (!runner.speeds.areLent) return undefined;
    return runner
      .waitForRest(lifetime.signal)
      .then(() => runner.speeds.restore(runner.optionsWith()))
      .catch(() => undefined);
  }
}
