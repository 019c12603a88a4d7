import type { Clock } from "../../lib/clock";
import { Listeners } from "../../lib/listeners";
import type { Simulator } from "../../lib/sim/simulator";
import type { Random } from "./random";
import type { Wire } from "./wires";

/** The chance of each fault, for each frame. */
export interface FrameFaults {
  lose: number;
  damage: number;
  delay: number;
  split: number;
  noise: number;
}

export interface LineOptions {
  faults: FrameFaults;
  echoes: boolean;
  /** No reply arrives later than this after its request was written. */
  latestMs: number;
  note?(text: string): void;
}

const ANSWER_MS = { least: 0.5, most: 4 };
const USB_BATCH_MS = 16;
/** Chance alone seldom lands a late reply where it harms: just after another request of its kind. */
const AMBUSH = { share: 0.7, mostRequestsToPass: 2 };

interface LateReply {
  /** The kind of request that brings it forward, if any. */
  kind?: number;
  requestsToPass: number;
  release(): void;
}

/** Everything between the host's port and the simulated devices. Requests keep their order; replies need not. */
export class FaultyLine<Data> {
  /** What reaches the host. `answers` is the request, on the last piece of an intact reply. */
  readonly received = new Listeners<{ data: Data; answers?: Data }>();
  readonly counts = { frames: 0, lose: 0, damage: 0, delay: 0, split: 0, noise: 0 };
  /** When the host wrote the request that the devices are reading now. */
  writtenAt = 0;
  private readonly devices: { receive(request: Data): Data[] };
  private readonly toDevices: InOrder;
  private readonly toHost: InOrder;
  private readonly late = new Set<LateReply>();
  private cuts = 0;

  constructor(
    private readonly wire: Wire<Data>,
    private readonly simulator: Simulator,
    private readonly random: Random,
    private readonly options: LineOptions,
  ) {
    this.devices = wire.devices(simulator);
    this.toDevices = new InOrder(simulator.clock);
    this.toHost = new InOrder(simulator.clock);
  }

  send(request: Data): void {
    const { wire, options, cuts } = this;
    const writtenAt = this.simulator.clock.now();
    const deadline = writtenAt + options.latestMs;
    options.note?.(`host writes   ${wire.show(request)}`);
    if (options.echoes) this.handOver(this.spoil(request, " (echo)"), writtenAt + wire.ms(request), deadline);
    for (const late of this.late) if (late.kind === wire.kind(request) && late.requestsToPass-- === 0) late.release();
    const sent = this.spoil(request);
    if (sent === undefined) return;
    const onTime = writtenAt + wire.ms(request) + this.random.between(ANSWER_MS.least, ANSWER_MS.most);
    this.toDevices.at(this.delayed(request, onTime, deadline, 1 / 4), () => {
      options.note?.(`devices read  ${wire.show(sent)}`);
      this.writtenAt = writtenAt;
      for (const reply of this.devices.receive(sent)) if (cuts === this.cuts) this.answer(request, reply, deadline);
    });
  }

  /** Replies that are under way never arrive. Requests that have left still do. */
  cut(): void {
    this.cuts++;
  }

  private answer(request: Data, reply: Data, deadline: number): void {
    const { clock } = this.simulator;
    const { cuts } = this;
    const sent = this.spoil(reply);
    const answers = sent === reply ? request : undefined;
    const onTime = clock.now() + this.wire.ms(reply);
    const at = this.delayed(reply, onTime, deadline, 1);
    if (at === onTime) return this.handOver(sent, at, deadline, answers);
    const late: LateReply = {
      kind: this.random.chance(AMBUSH.share) ? this.wire.kind(request) : undefined,
      requestsToPass: this.random.whole(0, AMBUSH.mostRequestsToPass),
      release: () => {
        if (!this.late.delete(late) || cuts !== this.cuts) return;
        this.handOver(sent, Math.min(clock.now(), deadline), deadline, answers);
      },
    };
    this.late.add(late);
    clock.after(at - clock.now(), late.release);
  }

  /** The adapter passes frames on one after the other, whole or in pieces. */
  private handOver(frame: Data | undefined, at: number, deadline: number, answers?: Data): void {
    const { wire, random, cuts } = this;
    if (frame === undefined || Math.max(at, this.toHost.lastAt) > deadline) return;
    const pieces = this.strikes("split", frame) ? wire.split(frame, random) : [frame];
    if (this.strikes("noise", frame)) pieces.unshift(wire.noise(random));
    const gapMs = pieces.length > 1 ? random.between(0, USB_BATCH_MS) / (pieces.length - 1) : 0;
    pieces.forEach((data, index) =>
      this.toHost.at(Math.min(at + index * gapMs, deadline), () => {
        if (cuts !== this.cuts) return;
        this.options.note?.(`host reads    ${wire.show(data)}`);
        this.received.emit({ data, answers: index === pieces.length - 1 ? answers : undefined });
      }),
    );
  }

  private spoil(frame: Data, remark = ""): Data | undefined {
    const { lose, damage } = this.options.faults;
    this.counts.frames++;
    if (!this.random.chance(lose + damage)) return frame;
    const fault = this.random.chance(lose / (lose + damage)) ? "lose" : "damage";
    this.count(fault, frame, remark);
    return fault === "lose" ? undefined : this.wire.damage(frame, this.random);
  }

  /** One delay in five goes right to the limit. */
  private delayed(frame: Data, onTime: number, deadline: number, share: number): number {
    if (onTime >= deadline || !this.strikes("delay", frame, share)) return onTime;
    return this.random.chance(0.2) ? deadline : this.random.between(onTime, deadline);
  }

  private strikes(fault: keyof FrameFaults, frame: Data, share = 1): boolean {
    const strikes = this.random.chance(share * this.options.faults[fault]);
    if (strikes) this.count(fault, frame);
    return strikes;
  }

  private count(fault: keyof FrameFaults, frame: Data, remark = ""): void {
    this.counts[fault]++;
    this.options.note?.(`  ${fault.padEnd(11)} ${this.wire.show(frame)}${remark}`);
  }
}

/** Runs steps in the order given, whatever their times and however coarse the clock's timers are. */
class InOrder {
  lastAt = -Infinity;
  private readonly steps: (() => void)[] = [];
  private readonly runNext = () => this.steps.shift()?.();

  constructor(private readonly clock: Clock) {}

  at(time: number, step: () => void): void {
    this.lastAt = Math.max(this.lastAt, time);
    this.steps.push(step);
    this.clock.after(this.lastAt - this.clock.now(), this.runNext);
  }
}
