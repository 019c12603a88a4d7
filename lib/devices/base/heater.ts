import type { Command } from "../../commands/command";
import { hasCode, LhError } from "../../errors";
import { sentences } from "../../phrase";
import { Device, optionsFor, type DeviceOptions } from "./device";
import type { SendOptions } from "./endpoint";
import { texts } from "./heater-texts";
import { HeatingJobs } from "./heating-jobs";
import { checkBeforeWrites, type IdentityCheck } from "./identity";
import type { Job } from "./job";
import type { Model } from "./model";
import { readIsOn, writeOff, type OutputSwitch } from "./output-switch";
import { SharedRun } from "./shared-run";
import { assertWithinLimit, TargetWriter } from "./target-writer";
import { TemperatureMonitor } from "./temperature-monitor";
import { waitForTemperature, type TemperatureWait } from "./temperature-wait";
import type { WriteEvent } from "./write-events";
import { unlessAborted, WriteQueue } from "./write-queue";

export type { OutputSwitch };

type HeaterModel = Model & {
  maxTemp: number;
  commands: { "set-target": Command<number, void>; "get-target": Command<void, number> };
};

/** The rules that all heaters share: the limit, the order of writes, reading back, `off` and waiting. */
export abstract class Heater<M extends HeaterModel = HeaterModel> extends Device<M> {
  readonly maxTemp: number;
  readonly heating = new HeatingJobs();
  /** Undefined for a heater that documents neither a switch nor a measurement. */
  protected abstract readonly output: OutputSwitch | undefined;
  private readonly queue = new WriteQueue();
  private readonly writer: TargetWriter = new TargetWriter(this, (celsius, options) =>
    this.writeTarget(celsius, options),
  );
  private readonly offs = new SharedRun(() => writeOff(this.endpoint, this.requireSwitch()));

  constructor(model: M, options: DeviceOptions) {
    super(model, options);
    this.maxTemp = options.maxTemp ?? model.maxTemp;
    // A CAN frame names the type of device that it is for, and a simulated bus plays only the devices that it is given.
    if (this.endpoint.wire !== "can" && !this.bus.simulated) this.endpoint.requireIdentity(this.identityCheck());
  }

  get canSwitchOff(): boolean {
    return this.output !== undefined;
  }

  /** Fails with `SENSOR_FAULT` rather than give a broken sensor's number. */
  abstract measure(options: SendOptions): Promise<number>;

  readTarget(options: SendOptions): Promise<number> {
    return this.endpoint.ask(this.commands["get-target"], options);
  }

  async isOn(options: SendOptions): Promise<boolean> {
    return readIsOn(this.endpoint, this.requireSwitch(), options);
  }

  /** Refuses targets that only the device's present settings rule out. It writes nothing. */
  checkTargets?(targets: number[], options: SendOptions): Promise<void>;

  override valueFor<Value>(command: Command<Value>, input: unknown, what?: string): Value {
    const value = super.valueFor(command, input, what);
    if (command.name === "set-target") assertWithinLimit(value as number, this.maxTemp, texts.targetOverLimit);
    return value;
  }

  override turnsOff(command: Command, value: unknown): boolean {
    return command === this.output?.set && value === !this.output.on;
  }

  /** Writes the target, switches on, and waits if asked to. Gives the target that was set. */
  heatTo(celsius: number, job: Job, wait?: TemperatureWait): Promise<number> {
    return this.heating.include(job, async () => {
      if (wait) this.assertCanWait();
      const target = await this.setTarget(celsius, job, { switchOn: true });
      if (!wait) return target;
      const monitor = new TemperatureMonitor(this, job);
      await waitForTemperature(monitor, target, wait).catch((error: unknown) => {
        if (
          !hasCode(error, "TIMEOUT", "BAD_REPLY", "NOT_CONNECTED", "DEVICE_ERROR") ||
          monitor.foundOff ||
          this.heating.hasTurnedOff(job)
        )
          throw error;
        throw new LhError(error.code, sentences(error, texts.leftOn()), { cause: error });
      });
      return target;
    });
  }

  /**
   * Writes a target in its turn and reads it back, for a job in `heating`. Gives the target that the device holds.
   * A function is asked for the target when the turn has come.
   */
  setTarget(celsius: number | (() => Promise<number>), job: Job, { switchOn }: { switchOn: boolean }): Promise<number> {
    const change: WriteEvent = { command: "set-target", value: undefined, job };
    const check = (value: number): number =>
      (change.value = this.valueFor(this.commands["set-target"], value, "temperature"));
    return this.wrote.around(change, () => {
      if (typeof celsius !== "function") check(celsius);
      return this.exclusively(job, async () => {
        await this.writer.begin(job);
        const wanted = check(typeof celsius === "function" ? await celsius() : celsius);
        const target = await this.writer.replaceTarget(wanted, job);
        if (switchOn && this.output) await this.writer.switchOn(this.output, target, job);
        return target;
      });
    });
  }

  /** Overtakes all that waits, cancels what would heat, and is read back. Cancelling its own job does not end it. */
  turnOff(job: Job): Promise<void> {
    return this.wrote.around({ command: "off", value: undefined, job }, () =>
      this.beforeClosing(() => {
        this.requireSwitch();
        this.heating.cancelAll(new LhError("CANCELLED", texts.cancelledByOff()), job);
        return this.switchOff();
      }),
    );
  }

  /** Switches off because of a failure, and gives that failure with whether the heater is confirmed off. */
  async turnOffAfter(failure: LhError, job: Job): Promise<LhError> {
    this.heating.noteTurnedOff(job);
    const outcome = await this.turnOff(job).then(texts.isOff, (cause: Error) => texts.notOff({ cause }));
    return new LhError(failure.code, sentences(failure, outcome), { cause: failure });
  }

  override stop(halt: boolean, job?: Job): Promise<void> {
    const stopping = super.stop(halt, job);
    this.queue.waitFor(stopping);
    return stopping;
  }

  async exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    this.assertUsable();
    return this.queue.add(job.signal, this.unlessStale(work));
  }

  /** Waits for the changes asked for so far, and fails if one of them has cancelled the job. */
  async afterPendingChanges({ signal }: Job): Promise<void> {
    await unlessAborted(this.queue.idle, signal);
    signal.throwIfAborted();
  }

  assertCanWait(): void {
    if (!this.output) throw new LhError("UNSUPPORTED", texts.cannotWait({ model: this.model.name }));
  }

  /** Gives the target as the device should then hold it. */
  protected async writeTarget(celsius: number, options: SendOptions): Promise<number> {
    const command: Command<number, void> = this.commands["set-target"];
    await this.endpoint.send(command, celsius, options);
    return command.value?.read(command.value.write(celsius, this.endpoint.wire), this.endpoint.wire) ?? celsius;
  }

  /** The constructor calls it, so it cannot use a subclass's fields. By default, the model's ping must be answered. */
  protected identityCheck(): IdentityCheck {
    return checkBeforeWrites((ask) => ask(this.model.ping).then(() => undefined));
  }

  protected override async readState(options: SendOptions): Promise<object> {
    if (!this.output) return { target: await this.readTarget(options) };
    const temperature = await this.measure(options);
    return { temperature, target: await this.readTarget(options), heater: await this.isOn(options) };
  }

  protected override run(command: Command, value: unknown, job: Job): Promise<unknown> {
    const { output, heating } = this;
    if (command.name === "get-temperature") return this.measure(optionsFor(job));
    if (command.name === "get-target") return this.readTarget(optionsFor(job));
    if (this.turnsOff(command, value)) return this.turnOff(job);
    if (command.name === "set-target") {
      return heating.include(job, async () => void (await this.setTarget(value as number, job, { switchOn: false })));
    }
    if (command === output?.set)
      return heating.include(job, () => this.exclusively(job, () => this.writer.resume(output, job)));
    // A device that was saved while it heated would come back on, so `off` cancels a restart that it overtakes.
    if (command.name === "restart") return heating.include(job, () => super.run(command, value, job));
    return super.run(command, value, job);
  }

  protected override cancelWork(reason: LhError): void {
    this.heating.cancelAll(reason, undefined, { endsOff: !this.closeSignal.aborted });
    super.cancelWork(reason);
  }

  protected makeSafe(): Promise<void> {
    return this.switchOff();
  }

  protected async windDown(): Promise<void> {
    await this.heating.idle();
    await this.queue.idle;
  }

  private requireSwitch(): OutputSwitch {
    // A target of 0 is no substitute: the board may cool.
    if (!this.output) throw new LhError("UNSUPPORTED", texts.noSwitch({ model: this.model.name }));
    return this.output;
  }

  /** Later changes wait for it, so that a target sent after `off` is not undone by it. */
  private switchOff(): Promise<void> {
    const off = this.offs.run();
    this.queue.waitFor(off);
    return off;
  }
}
