import { sleep } from "../../../lib/clock";
import { Job } from "../../../lib/devices/base/job";
import type { SimulatedPump } from "../../../lib/devices/pump/simulated/pump";
import { LhError } from "../../../lib/errors";
import { Listeners } from "../../../lib/listeners";
import { MemoryDisk } from "../../support/memory-disk";
import { VirtualClock } from "../../support/virtual-clock";
import { Plant } from "../plant";
import { Port } from "../port";
import type { Random } from "../random";
import { Tally } from "../tally";
import { WIRES } from "../wires";
import { Deck } from "./deck";
import { HostProcess } from "./process";
import type { RunSetup } from "./setup";

/** How a message ended. The code is `ok`, an error's, or `killed` where no outcome came. */
export interface Answer<Result = unknown> {
  code: string;
  text: string;
  result?: Result;
  lh: Job["details"];
}

/** What outlives a kill: the hardware, the liquid, the disk and the tally. It starts one host process after another. */
export class Bench {
  readonly clock = new VirtualClock({ promisesOnly: true });
  readonly tally = new Tally();
  /** A message has been sent, or the host has started. */
  readonly stirred = new Listeners();
  readonly plant: Plant<unknown>;
  readonly port: Port<unknown>;
  readonly unit: SimulatedPump;
  readonly deck: Deck;
  readonly note?: (text: string) => void;
  disk = new MemoryDisk(() => sleep(this.host.clock, this.random.spread(0.5, 30)));
  host: HostProcess;
  lives = 1;
  private lastAnswerAt = -Infinity;

  constructor(
    readonly setup: RunSetup,
    readonly random: Random,
    print?: (line: string) => void,
  ) {
    const { clock } = this;
    const { timeoutMs, faults, pumps } = setup;
    const { wire, echoes } = WIRES[setup.wire];
    const note = (this.note = print && ((text) => print(`${clock.now().toFixed(1).padStart(10)}  ${text}`)));
    this.plant = new Plant(wire, pumps, clock, random, { faults, echoes, latestMs: 3 * timeoutMs, note });
    this.port = new Port(this.plant.line, wire, clock, timeoutMs, setup.gateway);
    this.unit = this.plant.pumps[0].unit;
    this.deck = new Deck(clock, setup.liquidFactor * (1 + pumps[0].correction));
    this.host = new HostProcess(this);
    this.unit.moved.add(({ stroke }) => {
      this.tally.count("totals", "strokes");
      const wasAsked = this.host.messages.size > 0 && !this.host.isDead;
      if (!wasAsked && this.plant.line.writtenAt > this.lastAnswerAt) this.violate("moved unasked", stroke.name);
    });
  }

  violate(rule: string, detail: string): void {
    this.note?.(`VIOLATION ${rule}: ${detail}`);
    this.tally.violations.push({ rule, detail: `${detail}, at ${this.clock.now().toFixed(1)} ms` });
  }

  /** With `kept`, the computer loses power, and keeps only so much of what was not flushed. */
  kill(kept?: (unflushed: number) => number): void {
    if (this.host.isDead) return;
    this.host.kill();
    this.disk = this.disk.afterCrash(kept);
    this.port.goSilent();
    if (!this.setup.gateway) this.plant.line.cut();
    this.clock.after(this.random.between(1000, 4000), () => {
      this.note?.("the host starts");
      this.lives++;
      this.host = new HostProcess(this);
      this.stirred.emit();
    });
  }

  /** Waits until Node-RED runs and no deploy is under way. */
  async whenUp(): Promise<HostProcess> {
    for (;;) {
      const { host } = this;
      let isDeployed = false;
      const deployed = host.deployed;
      void deployed.then(() => (isDeployed = true));
      await sleep(this.clock, 0);
      if (isDeployed && deployed === host.deployed && !host.isDead) return host;
      await sleep(this.clock, 100);
    }
  }

  /** Runs a message's work as a node would. */
  async send<Result>(name: string, work: (host: HostProcess, job: Job) => Promise<Result>): Promise<Answer<Result>> {
    const host = await this.whenUp();
    const { pump } = host;
    const job = new Job();
    this.note?.(`SENT ${name}`);
    pump.track(job);
    const answer = await new Promise<Omit<Answer<Result>, "lh">>((resolve) => {
      host.messages.set(job, () => resolve({ code: "killed", text: "" }));
      work(host, job).then(
        (result) => resolve({ code: "ok", text: "", result }),
        (error) => {
          if (!(error instanceof LhError) || error.cause instanceof TypeError || error.cause instanceof RangeError) {
            this.violate("unexpected error", String(error.stack));
          }
          resolve({ code: error.code, text: error.message });
        },
      );
      this.stirred.emit();
    });
    pump.untrack(job);
    host.messages.delete(job);
    this.lastAnswerAt = this.clock.now();
    this.note?.(`ENDED ${name}: ${answer.code} ${answer.text}`);
    return { ...answer, lh: job.details };
  }
}
