import { distance } from "fastest-levenshtein";
import type { Bus } from "../../bus/bus";
import { hasCode, LhError } from "../../errors";
import { show } from "../../input/quantity";
import { Listeners } from "../../listeners";
import { notOnWire } from "../../commands/codecs/exchange";
import type { Command } from "../../commands/command";
import { Endpoint, type SendOptions } from "./endpoint";
import { deployError, type Job } from "./job";
import type { Memory } from "./memory";
import type { Model } from "./model";
import { Neighbours } from "./neighbours";
import { readValue } from "../../input/read-value";
import { settingsOf, type StoredSetting } from "../../commands/stored-setting";

export interface DeviceOptions {
  name: string;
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

interface PendingStop {
  halt: boolean;
  done: Promise<void>;
}

const LONGEST_COMMAND_NAME = 60;

/** What all four kinds of device share: their commands by name, the work under way, stopping and closing. */
export abstract class Device<M extends Model = Model> {
  readonly name: string;
  readonly bus: Bus;
  readonly endpoint: Endpoint;
  readonly commands: M["commands"];
  readonly warned = new Listeners<string>();
  private readonly jobs = new Set<Job>();
  private readonly neighbours: Neighbours;
  private closing?: Promise<void>;
  private lastStop: Promise<unknown> = Promise.resolve();
  private nextStop?: PendingStop;

  constructor(
    readonly model: M,
    { name, address, bus }: DeviceOptions,
  ) {
    this.name = name;
    this.bus = bus;
    this.commands = model.commands;
    this.endpoint = new Endpoint(bus, model, name, address, () => this.close());
    this.neighbours = Neighbours.on(bus);
    this.neighbours.add(this);
  }

  get address(): number {
    return this.endpoint.station.address;
  }

  /** The commands that this model has on this wire. */
  get available(): Command[] {
    return Object.values(this.model.commands).filter((command) => command[this.endpoint.wire]);
  }

  /** The messages that wait or run. */
  get load(): number {
    return this.jobs.size;
  }

  /** A tracked job is cancelled by a stop and by closing. */
  track(job: Job): void {
    this.jobs.add(job);
    if (this.closing) job.cancel(deployError());
  }

  untrack(job: Job): void {
    this.jobs.delete(job);
  }

  assertAddressIsOwn(address = this.address): void {
    const rival = this.neighbours.rivalOf(this, address);
    if (!rival) return;
    const clash = `the devices "${rival.name}" and "${this.name}" would share address ${address} on ${this.bus.name}`;
    throw new LhError("CONFIG", `${clash}. Give each an address of its own.`);
  }

  command(name: string): Command {
    const command = Object.hasOwn(this.model.commands, name) ? this.model.commands[name] : undefined;
    if (command?.[this.endpoint.wire]) return command;
    if (command) throw notOnWire(command, this.endpoint.wire);
    const typed = name.slice(0, LONGEST_COMMAND_NAME).toLowerCase();
    const remoteness = (known: string): number => distance(typed, known) - (known.includes(typed) ? known.length : 0);
    const nearest = this.available.map((known) => known.name).sort((a, b) => remoteness(a) - remoteness(b));
    const advice = `The nearest are ${nearest.slice(0, 3).join(", ")}.`;
    throw new LhError("UNSUPPORTED", `the ${this.model.name} has no command ${show(name)}. ${advice}`);
  }

  /** The command's value, read from what a user gave. */
  valueFor<Value>(command: Command<Value>, input: unknown, what = command.name): Value {
    return (command.value && readValue(command.value.schema, input, what)) as Value;
  }

  /** Runs any command with a value from `valueFor`, under every guard of this kind of device. */
  async execute<Value, Result>(command: Command<Value, Result>, value: Value, job: Job): Promise<Result> {
    return (await this.run(command, value, job)) as Result;
  }

  /** Runs several commands with no other change to the device between them. */
  abstract exclusively<Result>(job: Job, work: () => Promise<Result>): Promise<Result>;

  /** Sends a write as it is, for work that has the device to itself. */
  write(command: Command, value: unknown, job: Job): Promise<unknown> {
    return this.endpoint.send(command, value, optionsFor(job));
  }

  get storedSettings(): StoredSetting[] {
    return settingsOf(this.model.commands);
  }

  /** Read-only settings that give the stored ones their meaning. */
  get settingsContext(): Command<void>[] {
    return [];
  }

  /** Cancels all work at once, then makes the device safe. Stops that come during one share the next. */
  stop(halt: boolean): Promise<void> {
    for (const job of this.jobs) job.stopped = true;
    this.cancelWork(new LhError("CANCELLED", "a stop cancelled this message."));
    const stop: PendingStop = (this.nextStop ??= {
      halt,
      done: this.lastStop.then(() => {
        this.nextStop = undefined;
        return this.makeSafe(stop.halt);
      }),
    });
    stop.halt ||= halt;
    this.lastStop = stop.done.catch(() => undefined);
    return stop.done;
  }

  close(): Promise<void> {
    this.closing ??= (async () => {
      this.cancelWork(deployError());
      this.neighbours.remove(this);
      await Promise.all([this.windDown(), this.lastStop]);
      this.endpoint.close();
    })();
    return this.closing;
  }

  protected abstract makeSafe(halt: boolean): Promise<void>;

  /** Waits for what is on the wire, and leaves the device as the next deploy should find it. */
  protected abstract windDown(): Promise<void>;

  /** Writes must not pile up behind a dead device, hold the line, and then land long after they were asked for. */
  protected unlessStale<Result>(work: () => Promise<Result>): () => Promise<Result> {
    const queuedAt = this.bus.clock.now();
    return () => {
      const outage = this.endpoint.station.outageSince(queuedAt);
      return outage ? Promise.reject(outage) : work();
    };
  }

  protected cancelWork(reason: LhError): void {
    for (const job of this.jobs) job.cancel(reason);
  }

  protected run(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command.kind === "read") return this.endpoint.send(command, value, optionsFor(job));
    return this.exclusively(job, () =>
      command.name === "set-address" ? this.moveTo(command, value as number, job) : this.write(command, value, job),
    );
  }

  private async moveTo(command: Command, address: number, job: Job): Promise<void> {
    this.assertAddressIsOwn(address);
    try {
      await this.write(command, address, job);
    } catch (error) {
      if (!hasCode(error, "TIMEOUT", "BAD_REPLY")) throw error;
      // Only the reply may have been lost: the device has moved if it answers there and no longer here.
      if ((await this.answersAt(this.address)) || !(await this.answersAt(address))) throw error;
    }
    this.neighbours.remove(this);
    this.endpoint.station.address = address;
    this.neighbours.add(this);
    const warning = `${this.name} is now at address ${address}. Put that in its device node before the next deploy.`;
    job.warn(warning);
    this.warned.emit(warning);
  }

  private async answersAt(address: number): Promise<boolean> {
    const there = new Endpoint(this.bus, this.model, this.name, address);
    try {
      await there.ask(this.model.ping);
      return true;
    } catch {
      return false;
    } finally {
      there.close();
    }
  }
}

export function optionsFor({ signal, channel }: Job): Pick<SendOptions, "signal" | "channel"> {
  return { signal, channel };
}
