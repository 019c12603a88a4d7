import type { Bus } from "../../bus/bus";
import type { Presence } from "../../bus/station";
import type { Command } from "../../commands/command";
import { settingsOf, type StoredSetting } from "../../commands/stored-setting";
import { LhError } from "../../errors";
import { readValue } from "../../input/read-value";
import { Listeners } from "../../listeners";
import { texts } from "./device-texts";
import { Endpoint, type SendOptions } from "./endpoint";
import { assertNotExpired } from "./expiry";
import { findCommand } from "./find-command";
import { deployError, Job } from "./job";
import type { Memory } from "./memory";
import type { Model } from "./model";
import { rivalAt } from "./neighbours";
import { setAddress } from "./set-address";
import { SharedRun } from "./shared-run";
import { GET_STATE, stateCommand } from "./state";
import { WriteEvents } from "./write-events";

export interface DeviceOptions {
  name: string;
  /** Stays the same when the device is renamed. */
  id?: string;
  address: number;
  bus: Bus;
  /** °C; heaters only. */
  maxTemp?: number;
  /** How far a stroke's travel may miss its volume, in %; pumps only. */
  travelTolerance?: number;
  /** By default, nothing outlives this object. */
  memory?: Memory;
  /** False while no running node names the device. It then leaves its address to one that is in use. */
  inUse?: () => boolean;
}

/** What every kind of device shares: its commands by name, the work under way, stopping and closing. */
export abstract class Device<M extends Model = Model> {
  readonly name: string;
  readonly id?: string;
  readonly bus: Bus;
  readonly endpoint: Endpoint;
  readonly commands: M["commands"];
  readonly warned = new Listeners<string>();
  /** After each write, target, `off` and stop that was asked of it. */
  readonly wrote = new WriteEvents();
  readonly answeringChanged: Listeners<Presence>;
  private readonly closer = new AbortController();
  /** Aborts when closing begins, with the reason. */
  readonly closeSignal = this.closer.signal;
  private readonly jobs = new Set<Job>();
  private readonly writingJobs = new WeakSet<Job>();
  /** Every stop and `off` under way. Closing waits for them. */
  private readonly safetyWork = new Set<Promise<unknown>>();
  private readonly stops = new SharedRun(() => {
    const halt = this.nextStopHalts;
    this.nextStopHalts = false;
    return this.makeSafe(halt);
  });
  private nextStopHalts = false;
  private closing?: Promise<void>;
  private hasClosed = false;

  constructor(
    readonly model: M,
    { name, id, address, bus, inUse = () => true }: DeviceOptions,
  ) {
    this.name = name;
    this.id = id;
    this.bus = bus;
    this.commands = model.commands;
    this.endpoint = new Endpoint(bus, model, name, address, () => this.close());
    this.endpoint.station.inUse = inUse;
    this.answeringChanged = this.endpoint.station.presenceChanged;
  }

  get address(): number {
    return this.endpoint.station.address;
  }

  /** Whether it answered when it was last asked on this connection. */
  get answering(): Presence {
    return this.endpoint.station.presence;
  }

  /** True while it is not in use, and a device in use has its address. */
  get hasYielded(): boolean {
    return this.endpoint.station.inUse?.() === false && rivalAt(this.endpoint, this.address)?.inUse?.() === true;
  }

  /** The rows that this model has on this wire. */
  get available(): Command[] {
    return Object.values(this.model.commands).filter((command) => command[this.endpoint.wire]);
  }

  /** Every name that `command` knows. */
  get commandNames(): string[] {
    return [...this.available.map(({ name }) => name), GET_STATE];
  }

  /** The messages that wait or run. */
  get load(): number {
    return this.jobs.size;
  }

  get storedSettings(): StoredSetting[] {
    return settingsOf(this.model.commands);
  }

  /** Read-only settings that give the stored ones their meaning. */
  get settingsContext(): Command<void>[] {
    return [];
  }

  /** A tracked job is cancelled by a stop and by closing. */
  track(job: Job): void {
    this.jobs.add(job);
    if (this.closeSignal.aborted) job.cancel(this.closeSignal.reason as LhError);
  }

  untrack(job: Job): void {
    this.jobs.delete(job);
  }

  assertAddressIsOwn(address = this.address): void {
    const rival = rivalAt(this.endpoint, address);
    if (!rival) return;
    throw new LhError(
      "CONFIG",
      texts.addressShared({ rival: rival.name, name: this.name, address, bus: this.bus.name }),
    );
  }

  /** Refuses work on a device that is closing or closed, or that shares its address. */
  assertUsable(): void {
    this.closeSignal.throwIfAborted();
    this.assertAddressIsOwn();
  }

  /** Call it when a job's turn has come. Only its first write can expire, so that no work is left half done. */
  beginWriting(job: Job): void {
    if (!this.writingJobs.has(job)) assertNotExpired(job);
    this.writingJobs.add(job);
  }

  command(name: string): Command {
    if (name === GET_STATE) return stateCommand(this.model);
    return findCommand(this.model, this.endpoint.wire, name, () => this.commandNames);
  }

  /** The command's value, read from what a user gave. */
  valueFor<Value>(command: Command<Value>, input: unknown, what = command.name): Value {
    return (command.value && readValue(command.value.schema, input, what)) as Value;
  }

  /** Checks the value and runs the command, under every guard of this kind of device. */
  async execute<Value, Result>(command: Command<Value, Result>, value: Value, job: Job): Promise<Result> {
    const checked = this.valueFor(command, value);
    const work = async (): Promise<unknown> => {
      if (!this.turnsOff?.(command, checked)) this.assertUsable();
      return command.name === GET_STATE ? this.readState(optionsFor(job)) : this.run(command, checked, job);
    };
    const change = { command: command.name, value: checked, job };
    return (await (command.kind === "write" ? this.wrote.around(change, work) : work())) as Result;
  }

  /** Whether the command, with this checked value, switches the device off. Such a command overtakes all others. */
  turnsOff?(command: Command, value: unknown): boolean;

  /** Runs several commands with no other change to the device between them. */
  abstract exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result>;

  /** Sends one write, for work that has the device to itself. */
  write(command: Command, value: unknown, job: Job): Promise<unknown> {
    return this.wrote.around({ command: command.name, value, job }, () => {
      const checked = this.valueFor(command, value);
      this.beginWriting(job);
      return this.sendWrite(command, checked, job);
    });
  }

  /** Talks to another address from now on. Nothing is sent. */
  followTo(address: number): void {
    this.endpoint.station.address = address;
  }

  /** Cancels all work at once, then makes the device safe. Stops that come during one share the next. */
  stop(halt: boolean, stopJob = new Job()): Promise<void> {
    return this.wrote.around({ command: "stop", value: { halt }, job: stopJob }, () =>
      this.beforeClosing(() => {
        for (const job of this.jobs) job.stopped = true;
        this.cancelWork(new LhError("CANCELLED", texts.stopped()));
        this.nextStopHalts ||= halt;
        return this.stops.run();
      }),
    );
  }

  /** Cancels all work with the reason, and lets every stop and `off` finish. After that it refuses everything. */
  close(reason = deployError()): Promise<void> {
    this.closing ??= (async () => {
      this.closer.abort(reason);
      this.cancelWork(reason);
      this.endpoint.station.inUse = undefined;
      await this.windDown();
      while (this.safetyWork.size > 0) await Promise.allSettled(this.safetyWork);
      this.hasClosed = true;
      this.endpoint.close(reason);
    })();
    return this.closing;
  }

  protected abstract makeSafe(halt: boolean): Promise<void>;

  /** Waits for what is on the wire, and leaves the device as the next deploy should find it. */
  protected abstract windDown(): Promise<void>;

  /** The result of `get-state`. */
  protected abstract readState(options: SendOptions): Promise<object>;

  /** Starts work that makes the device safe. It is still taken while the device is closing. */
  protected beforeClosing(start: () => Promise<void>): Promise<void> {
    if (this.hasClosed) return Promise.reject(this.closeSignal.reason as LhError);
    const work = start().finally(() => this.safetyWork.delete(work));
    this.safetyWork.add(work);
    return work;
  }

  /** Writes must not pile up behind a dead device, hold the line, and then land long after they were asked for. */
  protected unlessStale<Result>(work: () => Promise<Result>): () => Promise<Result> {
    const queuedAt = this.bus.clock.now();
    return () => {
      const outage = this.endpoint.station.outageSince(queuedAt);
      return outage ? Promise.reject(outage) : work();
    };
  }

  /** Sends a checked write. A model whose acknowledgement proves too little also reads it back here. */
  protected sendWrite(command: Command, value: unknown, job: Job): Promise<unknown> {
    return this.endpoint.send(command, value, optionsFor(job));
  }

  protected cancelWork(reason: LhError): void {
    for (const job of this.jobs) job.cancel(reason);
  }

  protected run(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command.kind === "read") return this.endpoint.send(command, value, optionsFor(job));
    return this.exclusively(job, () =>
      command.name === "set-address"
        ? setAddress(this, command, value as number, job)
        : this.write(command, value, job),
    );
  }
}

/** The options that tie a request to its job. */
export function optionsFor({ signal, channel }: Job): Pick<SendOptions, "signal" | "channel"> {
  return { signal, channel };
}
