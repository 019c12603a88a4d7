import { VirtualClock } from "../support/virtual-clock";
import { Host } from "./host";
import { judge } from "./judge";
import type { FrameFaults } from "./line";
import { Plant, type PumpSetup } from "./plant";
import { Port } from "./port";
import type { Random } from "./random";
import { Tally } from "./tally";
import { WIRES, type WireName } from "./wires";

export interface Setup {
  wire: WireName;
  gateway: boolean;
  timeoutMs: number;
  retries: number;
  faults: FrameFaults;
  pumps: PumpSetup[];
}

/** A reply may come twice the timeout after its timeout. */
const LATEST_TIMEOUTS = 3;
/** Longer than any mishap lasts, or any reply is waited for. */
const AFTERMATH_MS = 20_000;

/** The real bus and devices, joined to the simulated ones on a virtual clock. */
export class Rig {
  readonly clock = new VirtualClock({ promisesOnly: true });
  readonly plant: Plant<unknown>;
  readonly port: Port<unknown>;
  readonly host: Host;
  readonly tally = new Tally();
  readonly note?: (text: string) => void;

  constructor(setup: Setup, random: Random, print?: (line: string) => void) {
    const { clock } = this;
    const { timeoutMs, retries, faults } = setup;
    const { wire, echoes } = WIRES[setup.wire];
    const note = (this.note = print && ((text) => print(`${clock.now().toFixed(1).padStart(10)}  ${text}`)));
    const latestMs = LATEST_TIMEOUTS * timeoutMs;
    this.plant = new Plant(wire, setup.pumps, clock, random, { faults, echoes, latestMs, note });
    this.port = new Port(this.plant.line, wire, clock, timeoutMs, setup.gateway);
    this.host = new Host(this.plant, this.port, wire, { name: "bus", timeoutMs, retries, clock }, note);
  }

  /** Runs the flow, lets every late frame arrive, closes the bus, and judges. */
  async finish(flow: Promise<unknown>): Promise<Tally> {
    const { clock, host, tally } = this;
    const report = (rule: string) => (detail: unknown) => tally.violations.push({ rule, detail: String(detail) });
    await clock.run(flow).catch(report("work never ended"));
    await clock.advance(AFTERMATH_MS);
    await clock.run(host.close()).catch(report("closing failed"));
    await clock.advance(AFTERMATH_MS);

    if (clock.pendingTimers > 0) report("timer left behind")(`${clock.pendingTimers} after closing`);
    host.crashes.forEach(report("unexpected error"));
    this.port.overlaps.forEach(report("two requests in flight"));
    for (const { log } of this.plant.pumps) tally.addPump(log, judge(log));
    for (const [fault, count] of Object.entries(this.plant.line.counts)) tally.count("frames", fault, count);
    return tally;
  }
}
