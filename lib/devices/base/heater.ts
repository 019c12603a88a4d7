import { hasCode, LhError, messageOf } from "../../errors";
import type { Command } from "../../commands/command";
import { Device, optionsFor, type DeviceOptions } from "./device";
import type { SendOptions } from "./endpoint";
import type { Job } from "./job";
import type { Model } from "./model";
import { waitForTemperature, type TemperatureWait } from "./temperature-wait";

/** The commands that switch a heater's output, and the value that means on. */
export interface OutputSwitch {
  set: Command<boolean, void>;
  get: Command<void, boolean>;
  on: boolean;
}

type HeaterModel = Model & { maxTemp: number; commands: { "set-target": Command<number, void> } };

/** The rules that the three heaters share: the limit, the order of writes, and waiting. */
export abstract class Heater<M extends HeaterModel = HeaterModel> extends Device<M> {
  readonly maxTemp: number;
  /** Undefined for a heater that documents neither a switch nor a measurement. */
  protected abstract readonly output: OutputSwitch | undefined;
  private lastChange: Promise<unknown> = Promise.resolve();
  private waiter?: Job;

  constructor(model: M, options: DeviceOptions) {
    super(model, options);
    this.maxTemp = options.maxTemp ?? model.maxTemp;
  }

  /** Fails with `SENSOR_FAULT` rather than give a broken sensor's number. */
  abstract measure(options: SendOptions): Promise<number>;

  abstract readTarget(options: SendOptions): Promise<number>;

  /** Gives the target as the device holds it. */
  protected abstract writeTarget(celsius: number, options: SendOptions): Promise<number>;

  override valueFor<Value>(command: Command<Value>, input: unknown, what?: string): Value {
    const value = super.valueFor(command, input, what);
    if (command.name === "set-target") this.assertWithinLimit(value as number, "the target");
    return value;
  }

  turnsOff(command: Command, value: unknown): boolean {
    return command === this.output?.set && value === !this.output.on;
  }

  /** Writes the target, then switches on. Gives the target that was set. */
  async heatTo(celsius: number, job: Job, wait?: TemperatureWait): Promise<number> {
    if (wait && !this.output) throw this.lacks("measured temperature to wait for");
    const target = await this.exclusively(job, async () => {
      const options = { ...optionsFor(job), evenIfOffline: true };
      const written = await this.replaceTarget(celsius, options);
      if (this.output) await this.switchOn(this.output, job, options);
      if (wait) this.waiter = job;
      return written;
    });
    try {
      if (wait)
        await waitForTemperature(this.bus.clock, () => this.measureOrShutDown(optionsFor(job)), target, wait, job);
      return target;
    } finally {
      if (this.waiter === job) this.waiter = undefined;
    }
  }

  /** Always tried, whatever became of the work before it. */
  async turnOff(job: Job): Promise<void> {
    const output = this.requireSwitch();
    await this.inTurn(job, () => {
      this.cancelWait();
      return this.endpoint.send(output.set, !output.on, optionsFor(job));
    });
  }

  exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(job, this.unlessStale(work));
  }

  protected override run(command: Command, value: unknown, job: Job): Promise<unknown> {
    const { output } = this;
    if (command.name === "get-temperature") return this.measure(optionsFor(job));
    if (command.name === "get-target") return this.readTarget(optionsFor(job));
    if (this.turnsOff(command, value)) return this.turnOff(job);
    if (command.name !== "set-target" && command !== output?.set) return super.run(command, value, job);
    return this.exclusively(job, async () => {
      const options = { ...optionsFor(job), evenIfOffline: true };
      if (command === output?.set) {
        this.assertWithinLimit(await this.readTarget(options), "the stored target");
        return this.switchOn(output, job, options);
      }
      await this.replaceTarget(value as number, options);
    });
  }

  protected async makeSafe(): Promise<void> {
    const output = this.requireSwitch();
    const options = { priority: "stop", attempts: Math.max(3, this.bus.attempts) } as const;
    await this.endpoint.send(output.set, !output.on, options);
    if ((await this.endpoint.ask(output.get, options)) === output.on) {
      throw new LhError("DEVICE_ERROR", `${this.name} took the command but still reports its output on.`);
    }
  }

  protected async windDown(): Promise<void> {
    await this.lastChange;
  }

  protected assertWithinLimit(celsius: number, what: string): void {
    if (celsius <= this.maxTemp) return;
    const excess = `${what} of ${celsius} °C is over the limit of ${this.maxTemp} °C`;
    throw new LhError("INVALID_INPUT", `${excess}. Set a lower target, or raise the limit in the device node.`);
  }

  protected lacks(what: string): LhError {
    return new LhError("UNSUPPORTED", `the ${this.model.name} documents no ${what}.`);
  }

  private inTurn<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    const result = this.lastChange.then(() => {
      job.signal.throwIfAborted();
      return work();
    });
    this.lastChange = result.catch(() => undefined);
    return result;
  }

  private requireSwitch(): OutputSwitch {
    // A target of 0 is no substitute: the board may cool.
    if (!this.output) throw this.lacks("off switch, so its output has to be cut by other means");
    return this.output;
  }

  /** A target that is refused leaves the old one, and its wait, as they were. */
  private async replaceTarget(celsius: number, options: SendOptions): Promise<number> {
    try {
      const written = await this.writeTarget(celsius, options);
      this.cancelWait();
      return written;
    } catch (error) {
      if (!hasCode(error, "INVALID_INPUT")) this.cancelWait();
      throw error;
    }
  }

  private async switchOn(output: OutputSwitch, job: Job, options: SendOptions): Promise<void> {
    await this.measureOrShutDown(options);
    await this.endpoint.send(output.set, output.on, options);
    // The stop switches it off again, so the flow must not go on as if it heated.
    if (job.stopped) job.signal.throwIfAborted();
  }

  private async measureOrShutDown(options: SendOptions): Promise<number> {
    try {
      return await this.measure(options);
    } catch (error) {
      if (!hasCode(error, "SENSOR_FAULT")) throw error;
      const outcome = await this.makeSafe().then(
        () => "The heater is off.",
        (failure: unknown) => `The heater could NOT be turned off, so cut its power: ${messageOf(failure)}`,
      );
      throw new LhError("SENSOR_FAULT", `${error.message} ${outcome}`);
    }
  }

  private cancelWait(): void {
    this.waiter?.cancel(new LhError("CANCELLED", "a newer target, or off, ended this wait."));
  }
}
