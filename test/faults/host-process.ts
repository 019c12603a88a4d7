import { Bus, type BusOptions } from "../../lib/bus/bus";
import type { Device } from "../../lib/devices/base/device";
import type { Heater } from "../../lib/devices/base/heater";
import { deployError, type Job } from "../../lib/devices/base/job";
import type { SimulatedUnit } from "../../lib/devices/base/simulated/unit";
import { createDevice } from "../../lib/devices/create-device";
import type { Probe } from "../../lib/devices/probe/probe";
import type { Pump } from "../../lib/devices/pump/pump";
import { CommandIds } from "../../lib/journal/command-ids";
import type { Disk } from "../../lib/journal/disk";
import { Journal } from "../../lib/journal/journal";
import type { Connector } from "../../lib/links/link";
import { JournalMemory } from "../../lib/operations/journalling/journal-memory";
import { attachJournal } from "../../lib/operations/journalling/journalled-device";
import { runOnce } from "../../lib/operations/journalling/once";
import type { PumpJournal } from "../../lib/operations/journalling/pump-journal";
import { Life } from "./life";
import type { Order } from "./logs";
import type { Plant } from "./plant";
import type { Wire } from "./wires";

/** The date at which the simulation's clock reads 0. It is a minute before midnight, when a journal file ends. */
export const EPOCH_MS = Date.parse("2030-01-01T23:59:00Z");

/** What every process of the host finds around it. */
export interface Surroundings {
  plant: Plant<unknown>;
  port: Connector<unknown>;
  wire: Wire<unknown>;
  options: BusOptions;
  onFrame(): void;
  onCrash(error: unknown): void;
  note?(text: string): void;
}

/** The code under test, held as the nodes hold it: a journal, a bus, its devices, and one job for each message. */
export class HostProcess {
  readonly life: Life;
  readonly journal: Journal;
  readonly jobs = new Set<Job>();
  pumps!: { pump: Pump; log: PumpJournal }[];
  heaters!: Heater[];
  private readonly ids: CommandIds;
  private readonly connector: Connector<unknown>;
  private readonly startedAt: number;
  private bus!: Bus;
  private deploying = Promise.resolve();

  constructor(
    private readonly around: Surroundings,
    disk: Disk,
  ) {
    this.life = new Life(around.options.clock);
    const { clock } = this.life;
    this.startedAt = clock.now();
    const warn = (problem): void => around.note?.(`JOURNAL WARNS ${problem.in("en-US")}`);
    this.journal = new Journal(disk, { clock, now: () => EPOCH_MS + clock.now(), warn });
    this.ids = new CommandIds(this.journal);
    this.connector = this.life.connectorTo(around.port, around.onFrame);
    this.open();
  }

  /** `messageId` also goes into the journal as the destination, which tells the judge whose record it is. */
  stroke(index: number, order: Order, job: Job, messageId: string): Promise<unknown> {
    const { pump, log } = this.pumps[index];
    const { stroke, speed, onlyIfNotHomed, commandId } = order;
    const probe = order.probe ? (this.heaters[0] as Probe) : undefined;
    job.reservation = order.reservation as string | undefined;
    Object.assign(job.audit, { commandId, probe: probe?.name, to: messageId });
    const work = () => pump.stroke(stroke, job, { speed, onlyIfNotHomed, probe });
    const command = { key: `${pump.name} ${commandId}`, messageId, payloadOf: () => stroke.value };
    return this.withJob(pump, job, commandId === undefined ? work : () => runOnce(this.ids, log, command, job, work));
  }

  async withJob<Result>(device: Device, job: Job, work: () => Promise<Result>): Promise<Result> {
    this.jobs.add(job);
    device.track(job);
    try {
      return await work();
    } finally {
      device.untrack(job);
      this.jobs.delete(job);
    }
  }

  redeployPump(index: number): void {
    this.deploy(async () => {
      await this.pumps[index].pump.close();
      this.pumps[index] = this.makePump(index);
    });
  }

  /** Node-RED closes the action nodes first, and then all config nodes together. */
  redeployBus(): void {
    this.deploy(async () => {
      for (const job of this.jobs) job.cancel(deployError());
      await this.bus.close();
      this.open();
    });
  }

  async close(): Promise<void> {
    await this.deploying;
    await this.bus.close();
    this.ids.close();
    await this.journal.close();
  }

  private deploy(change: () => Promise<void>): void {
    this.deploying = this.deploying.then(change).catch(this.around.onCrash);
  }

  private open(): void {
    const { plant, wire, options } = this.around;
    this.bus = new Bus(this.connector, wire.medium(), {
      ...options,
      clock: this.life.clock,
      processStartedAt: this.startedAt,
    });
    this.pumps = plant.pumps.map((_, index) => this.makePump(index));
    this.heaters = plant.heaters.map(({ unit, log }) => this.make(unit, log.name).device as Heater);
  }

  private makePump(index: number): { pump: Pump; log: PumpJournal } {
    const { unit, log } = this.around.plant.pumps[index];
    const { device, dosing } = this.make(unit, log.name);
    return { pump: device as Pump, log: dosing?.log as PumpJournal };
  }

  private make({ model, address }: SimulatedUnit, name: string) {
    const { bus, journal } = this;
    const place = `line ${address}`;
    const device = createDevice(model, { name, address, bus, memory: new JournalMemory(journal, place) });
    const findProbe = (): Probe => this.heaters[0] as Probe;
    return { device, dosing: attachJournal(device, journal, { place, findProbe }) };
  }
}
