import { isDeepStrictEqual } from "node:util";
import { DIRECTIONS } from "../../lib/devices/pump/fields";
import { VirtualClock } from "../support/virtual-clock";
import { Host } from "./host";
import { judge } from "./judge";
import { judgeHeater } from "./judge-heater";
import type { FrameFaults } from "./line";
import { Plant, speedsOf, type PumpSetup } from "./plant";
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
  hasMeter?: boolean;
}

/** A reply may come twice the timeout after its timeout. */
const LATEST_TIMEOUTS = 3;
/** Longer than any mishap lasts, or any reply is waited for. */
export const AFTERMATH_MS = 30_000;

/** The real journal, bus and devices, joined to the simulated ones on a virtual clock. */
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
    const plant = (this.plant = new Plant(wire, setup.pumps, clock, random, { faults, echoes, latestMs, note }));
    if (setup.hasMeter) plant.addMeter();
    const port = (this.port = new Port(plant.line, wire, clock, timeoutMs, setup.gateway));
    this.host = new Host({ plant, port, wire, options: { name: "bus", timeoutMs, retries, clock }, note }, random);
    this.host.afterPowerCut = (lostLines) => this.excuseForgottenSpeeds(lostLines);
  }

  /** Reports each pump that does not have its stored speeds. */
  checkSpeeds(): void {
    for (const { unit, log } of this.plant.pumps) {
      if (isDeepStrictEqual(speedsOf(unit), log.storedSpeeds)) continue;
      this.tally.violations.push({ rule: "speed left behind", detail: `${log.name} at ${this.clock.now()} ms` });
    }
  }

  /** Runs the flow, lets every late frame arrive, closes the bus, and judges. */
  async finish(flow: Promise<unknown>): Promise<Tally> {
    const { clock, host, tally, plant } = this;
    const report = (rule: string) => (detail: unknown) => tally.violations.push({ rule, detail: String(detail) });
    await clock.run(flow).catch(report("work never ended"));
    await clock.advance(AFTERMATH_MS);
    await clock.run(host.close()).catch(report("closing failed"));
    await clock.advance(AFTERMATH_MS);

    if (clock.pendingTimers > 0) report("timer left behind")(`${clock.pendingTimers} after closing`);
    host.crashes.forEach(report("unexpected error"));
    this.port.overlaps.forEach(report("two requests in flight"));
    for (const { log } of plant.pumps) tally.addPump(log, judge(log));
    for (const { log } of plant.heaters) tally.addHeater(log, judgeHeater(log));
    for (const [fault, count] of Object.entries(plant.line.counts)) tally.count("frames", fault, count);
    return tally;
  }

  /** Nothing can put back a speed whose note the disk has lost. It is counted and mended, so that later leaks show. */
  private excuseForgottenSpeeds(lostLines: string): void {
    for (const { unit, log } of this.plant.pumps) {
      for (const direction of DIRECTIONS) {
        const stored = log.storedSpeeds[direction];
        const isNoteLost = lostLines.includes(` ${unit.address} ${direction}-speed-override":{`);
        if (!isNoteLost || speedsOf(unit)[direction] === stored) continue;
        unit.store(`${direction}-speed`, stored);
        this.tally.count("allowances", "a speed left behind whose note a power cut lost");
      }
    }
  }
}
