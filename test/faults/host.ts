import { sleep } from "../../lib/clock";
import { Job } from "../../lib/devices/base/job";
import type { Pump } from "../../lib/devices/pump/pump";
import { LhError } from "../../lib/errors";
import { readHistory } from "../../lib/journal/history";
import { MemoryDisk } from "../support/memory-disk";
import { EPOCH_MS, HostProcess, type Surroundings } from "./host-process";
import { describeStroke, KILLED } from "./logs";
import type { HeaterMessage, HeaterOrder, Message, Order, Outcome } from "./logs";
import type { Random } from "./random";
import type { PumpClient } from "./workload";

const RESERVATION_S = 60;
const FLUSH_MS = { least: 0.5, most: 60 };
const DOWN_MS = { least: 500, most: 8000 };

/** The computer that runs the product: one process after another on one disk. A message waits for a process. */
export class Host {
  /** Errors that are no `LhError`, from work other than messages. */
  readonly crashes: unknown[] = [];
  process!: HostProcess;
  /** Called before each start after a power cut, with the journal's lines that it lost or tore. */
  afterPowerCut?: (lostLines: string) => void;
  private disk: MemoryDisk;
  private restarting?: Promise<void>;
  private countdown?: { writes: number; end(): void };
  private readonly messages = new Map<string, Message>();
  private readonly around: Surroundings;

  constructor(
    around: Omit<Surroundings, "onFrame" | "onCrash">,
    private readonly random: Random,
  ) {
    this.around = { ...around, onFrame: () => this.countWrite(), onCrash: (error) => this.crashes.push(error) };
    this.disk = new MemoryDisk(() => sleep(around.options.clock, random.spread(FLUSH_MS.least, FLUSH_MS.most)));
    this.start();
  }

  client(index: number): PumpClient {
    const attempt = <Result>(work: (pump: Pump, job: Job) => Promise<Result>): Promise<Result | undefined> =>
      this.whenUp((process) => {
        const [{ pump }, job] = [process.pumps[index], new Job()];
        const result = process.withJob(pump, job, () => work(pump, job)).catch((error) => this.tolerate(error));
        return process.life.race(result, () => undefined);
      });
    return {
      capacity: this.around.plant.pumps[index].log.capacity,
      send: (order) => this.whenUp((process) => this.stroke(process, index, order)),
      reserve: () => attempt((pump, job) => pump.reserve(job, RESERVATION_S)),
      release: (reservation) => attempt((pump, job) => pump.release(Object.assign(job, { reservation }))),
      read: () => attempt((pump, job) => pump.execute(pump.commands["get-volume"], undefined, job)),
    };
  }

  heat(index: number, order: HeaterOrder): Promise<Outcome> {
    return this.whenUp(async (process) => {
      const { log } = this.around.plant.heaters[index];
      const message: HeaterMessage = { sentAt: this.now, ...order };
      log.messages.push(message);
      this.around.note?.(`${log.name} IS ASKED ${JSON.stringify(order)}`);
      const [heater, job] = [process.heaters[index], new Job()];
      const work = {
        target: () => process.withJob(heater, job, () => heater.heatTo(order.celsius as number, job, order.wait)),
        off: () => process.withJob(heater, job, () => heater.turnOff(job)),
        stop: () => heater.stop(false, job),
      }[order.action]();
      const label = `${log.name} ENDS ${order.action} ${order.celsius ?? ""}`;
      return (message.outcome = await this.outcomeOf(process, work, job, label));
    });
  }

  stop(index: number, halt: boolean): void {
    this.process.pumps[index].pump.stop(halt).catch((error) => this.tolerate(error));
  }

  /** Ends the process with no closing, and starts another later. A power cut also loses what was not flushed. */
  kill(isPowerCut: boolean): void {
    if (this.restarting) return;
    const { random, around, disk } = this;
    const kept = (unflushed: number): number => random.pick([0, 0, unflushed, random.whole(0, unflushed)]);
    around.note?.(isPowerCut ? "HOST LOSES POWER" : "HOST IS KILLED");
    this.countdown = undefined;
    this.disk = disk.afterCrash(isPowerCut ? kept : undefined);
    const lostLines = isPowerCut ? disk.linesMissingFrom(this.disk) : "";
    if (isPowerCut) for (const { log } of around.plant.pumps) log.powerCuts.push(this.now);
    this.process.life.end();
    this.restarting = sleep(around.options.clock, random.spread(DOWN_MS.least, DOWN_MS.most)).then(() => {
      this.restarting = undefined;
      if (isPowerCut) this.afterPowerCut?.(lostLines);
      around.note?.("HOST STARTS");
      this.start();
    });
  }

  /** Calls `end` right after so many more frames and records. A time alone never falls between two of one instant. */
  afterWrites(writes: number, end: () => void): void {
    this.countdown = { writes, end };
  }

  get isUp(): boolean {
    return this.restarting === undefined;
  }

  whenUp<Result>(work: (process: HostProcess) => Promise<Result>): Promise<Result> {
    return this.restarting ? this.restarting.then(() => this.whenUp(work)) : work(this.process);
  }

  /** Closes the process, and gives each message its records from the history. */
  close(): Promise<void> {
    this.countdown = undefined;
    return this.whenUp(async (process) => {
      const { entries } = await readHistory(process.journal, {});
      await process.close();
      for (const entry of entries) {
        const message = this.messages.get(entry.to as string);
        if (message) (message.records ??= []).push({ ...entry, at: Date.parse(entry.time) - EPOCH_MS });
        else if (entry.heldBefore !== undefined) this.crashes.push(`a record of no message: ${JSON.stringify(entry)}`);
      }
      for (const { log } of this.around.plant.pumps) log.hasHistory = true;
    });
  }

  private get now(): number {
    return this.around.options.clock.now();
  }

  private start(): void {
    const { disk, around } = this;
    disk.onAppend = (text) => {
      around.note?.(`journal gets  ${text.trim()}`);
      this.countWrite();
    };
    this.process = new HostProcess(around, disk);
  }

  private countWrite(): void {
    const { countdown } = this;
    if (countdown && --countdown.writes === 0) countdown.end();
  }

  private async stroke(process: HostProcess, index: number, order: Order): Promise<Outcome> {
    const { log } = this.around.plant.pumps[index];
    const message: Message = { sentAt: this.now, outcomes: [], ...order };
    const id = `message ${this.messages.size}`;
    this.messages.set(id, message);
    log.messages.push(message);
    this.around.note?.(`${log.name} IS ASKED ${id} ${JSON.stringify({ ...order, reservation: !!order.reservation })}`);
    const job = new Job();
    const label = `${log.name} ENDS ${id} ${describeStroke(order.stroke)}`;
    const outcome = await this.outcomeOf(process, process.stroke(index, order, job, id), job, label);
    message.outcomes.push(outcome);
    return outcome;
  }

  private async outcomeOf({ life }: HostProcess, work: Promise<unknown>, job: Job, label: string): Promise<Outcome> {
    const ended = (code: string, text?: string): Outcome => {
      const { held, warning, skipped, first, measured } = job.details;
      return { at: this.now, code, text, held, warning, skipped: skipped === true, first, measured };
    };
    const told = work.then(
      () => ended("ok"),
      (error) => ended(error instanceof LhError ? error.code : String(error), error.message),
    );
    const outcome = await life.race(told, () => ({ at: this.now, code: KILLED }));
    this.around.note?.(`${label}: ${outcome.code} ${outcome.text ?? ""} ${outcome.warning ?? ""}`);
    return outcome;
  }

  private tolerate(error: unknown): undefined {
    if (!(error instanceof LhError)) this.crashes.push(error);
    return undefined;
  }
}
