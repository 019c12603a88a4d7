import { Bus, type BusOptions } from "../../lib/bus/bus";
import type { Device } from "../../lib/devices/base/device";
import { deployError, Job } from "../../lib/devices/base/job";
import { VolatileMemory } from "../../lib/devices/base/memory";
import { PROBE_MODEL } from "../../lib/devices/probe/commands";
import { Probe } from "../../lib/devices/probe/probe";
import { Pump } from "../../lib/devices/pump/pump";
import { LhError } from "../../lib/errors";
import { describeStroke, type Message, type Order, type Outcome } from "./judge";
import type { Plant } from "./plant";
import type { Port } from "./port";
import type { Wire } from "./wires";
import type { PumpClient } from "./workload";

const RESERVATION_S = 60;

/** The code under test, held as the nodes hold it: a bus, its devices, and one job for each message. */
export class Host {
  /** Errors that are no `LhError`, from work other than strokes. */
  readonly crashes: unknown[] = [];
  readonly jobs = new Set<Job>();
  private bus!: Bus;
  private pumps!: Pump[];
  private probe!: Probe;
  private readonly memories: VolatileMemory[] = [];
  private deploying = Promise.resolve();

  constructor(
    private readonly plant: Plant<unknown>,
    private readonly port: Port<unknown>,
    private readonly wire: Wire<unknown>,
    private readonly options: BusOptions,
    private readonly note?: (text: string) => void,
  ) {
    this.open();
  }

  client(index: number): PumpClient {
    const attempt = <Result>(work: (pump: Pump, job: Job) => Promise<Result>): Promise<Result | undefined> =>
      this.withJob(this.pumps[index], new Job(), work).catch((error) => this.tolerate(error));
    return {
      capacity: this.pumps[index].model.capacity,
      send: (order) => this.stroke(index, order),
      reserve: () => attempt((pump, job) => pump.reserve(job, RESERVATION_S)),
      release: (reservation) => attempt((pump, job) => pump.release(Object.assign(job, { reservation }))),
      read: () => attempt((pump, job) => pump.execute(pump.commands["get-volume"], undefined, job)),
    };
  }

  stop(index: number, halt: boolean): void {
    this.pumps[index].stop(halt).catch((error) => this.tolerate(error));
  }

  redeployPump(index: number): void {
    this.deploy(async () => {
      await this.pumps[index].close();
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
  }

  private deploy(change: () => Promise<void>): void {
    this.deploying = this.deploying.then(change).catch((error) => void this.crashes.push(error));
  }

  private open(): void {
    const { plant } = this;
    const bus = (this.bus = new Bus(this.port, this.wire.medium(), this.options));
    this.pumps = plant.pumps.map((_, index) => this.makePump(index));
    this.probe = new Probe(PROBE_MODEL, { name: "probe", address: plant.probe.address, bus });
  }

  private makePump(index: number): Pump {
    const { unit, log } = this.plant.pumps[index];
    const memory = (this.memories[index] ??= new VolatileMemory());
    return new Pump(unit.model, { name: log.name, address: unit.address, bus: this.bus, memory });
  }

  private async stroke(index: number, order: Order): Promise<Outcome> {
    const { clock } = this.options;
    const { log } = this.plant.pumps[index];
    const { stroke, speed, onlyIfNotHomed } = order;
    const message: Message = { sentAt: clock.now(), outcomes: [], ...order };
    log.messages.push(message);
    this.note?.(`${log.name} IS ASKED ${JSON.stringify({ ...order, reservation: order.reservation && true })}`);

    const job = new Job();
    job.reservation = order.reservation as string | undefined;
    const how = { speed, onlyIfNotHomed, probe: order.probe ? this.probe : undefined };
    const outcome: Outcome = { at: 0, code: "ok" };
    try {
      await this.withJob(this.pumps[index], job, (pump) => pump.stroke(stroke, job, how));
    } catch (error) {
      outcome.code = error instanceof LhError ? error.code : String(error);
      outcome.text = error.message;
    }
    outcome.at = clock.now();
    outcome.held = job.details.held as number | undefined;
    outcome.skipped = job.details.skipped === true;
    message.outcomes.push(outcome);
    this.note?.(`${log.name} ENDS ${describeStroke(stroke)}: ${outcome.code} ${outcome.text ?? ""}`);
    return outcome;
  }

  private async withJob<D extends Device, Result>(device: D, job: Job, work: (device: D, job: Job) => Promise<Result>) {
    this.jobs.add(job);
    device.track(job);
    try {
      return await work(device, job);
    } finally {
      device.untrack(job);
      this.jobs.delete(job);
    }
  }

  private tolerate(error: unknown): undefined {
    if (!(error instanceof LhError)) this.crashes.push(error);
    return undefined;
  }
}
