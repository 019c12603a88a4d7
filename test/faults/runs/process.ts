import { Bus } from "../../../lib/bus/bus";
import type { Clock } from "../../../lib/clock";
import { deployError, type Job } from "../../../lib/devices/base/job";
import { PROBE_MODEL } from "../../../lib/devices/probe/commands";
import { Probe } from "../../../lib/devices/probe/probe";
import { Pump } from "../../../lib/devices/pump/pump";
import { CommandIds } from "../../../lib/journal/command-ids";
import { Journal } from "../../../lib/journal/journal";
import type { Connector } from "../../../lib/links/link";
import { JournalMemory } from "../../../lib/operations/journalling/journal-memory";
import { attachJournal, type Dosing } from "../../../lib/operations/journalling/journalled-device";
import { HandOffs } from "../../../lib/operations/transfers/hand-offs";
import { Life } from "../life";
import { WIRES } from "../wires";
import type { Bench } from "./bench";

const START = Date.parse("2026-03-01T08:00:00Z");
export const DEPLOYS = ["node deploy", "device deploy", "bus deploy"] as const;

/** One life of Node-RED: the code under test, held as the nodes hold it. Once killed, none of it runs again. */
export class HostProcess {
  readonly clock: Clock;
  readonly ids: CommandIds;
  readonly handOffs = new HandOffs();
  /** The messages under way, each with what tells its sender that no outcome will come. */
  readonly messages = new Map<Job, () => void>();
  deployed = Promise.resolve();
  pump: Pump;
  probe: Probe;
  dosing: Dosing;
  private readonly life: Life;
  private bus: Bus;
  private readonly journal: Journal;
  private readonly connector: Connector<unknown>;

  constructor(private readonly bench: Bench) {
    const { clock, port, disk } = bench;
    this.life = new Life(clock);
    this.clock = this.life.clock;
    this.connector = this.life.connectorTo(port, () => undefined);
    const warn = (problem): void => bench.note?.(`journal warns: ${problem}`);
    this.journal = new Journal(disk, { clock: this.clock, now: () => START + clock.now(), warn });
    this.ids = new CommandIds(this.journal);
    this.openBus();
  }

  get isDead(): boolean {
    return this.life.isOver;
  }

  kill(): void {
    this.life.end();
    for (const lose of this.messages.values()) lose();
  }

  /** Node-RED closes the action nodes first, and then the config nodes that have changed. */
  deploy(kind: (typeof DEPLOYS)[number]): void {
    this.deployed = this.deployed.then(async () => {
      for (const job of this.messages.keys()) job.cancel(deployError());
      if (kind === "node deploy") return;
      await (kind === "bus deploy" ? this.bus : this.pump).close();
      if (kind === "bus deploy") this.openBus();
      else this.makePump();
    });
  }

  private openBus(): void {
    const { setup, plant } = this.bench;
    const { timeoutMs, retries } = setup;
    const medium = WIRES[setup.wire].wire.medium();
    const bus = (this.bus = new Bus(this.connector, medium, { name: "bus", timeoutMs, retries, clock: this.clock }));
    this.probe = new Probe(PROBE_MODEL, { name: "probe", address: plant.probe.address, bus });
    this.makePump();
  }

  private makePump(): void {
    const { bus, journal } = this;
    const { model, address } = this.bench.unit;
    this.pump = new Pump(model, { name: "pump", address, bus, memory: new JournalMemory(journal, "pump") });
    this.dosing = attachJournal(this.pump, journal, { place: "pump", findProbe: () => this.probe });
  }
}
