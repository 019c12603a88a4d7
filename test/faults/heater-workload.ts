import { sleep, type Clock } from "../../lib/clock";
import type { HeaterOrder, Outcome } from "./logs";
import type { Random } from "./random";

const ROUNDS = { target: 2, wait: 3, slider: 2, off: 2, interruptedWait: 2 };

/** Plays a flow that heats at random: targets, waits and sliders, with `off` and stops among them. */
export class HeaterWorkload {
  /** Each target differs from those near it, which tells the judge whose it is. */
  private tenths: number;

  constructor(
    private readonly send: (order: HeaterOrder) => Promise<Outcome>,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.tenths = random.whole(0, 300);
  }

  async run(rounds: number): Promise<void> {
    for (let round = 0; round < rounds; round++) {
      await this[this.random.weighted(ROUNDS)]();
      await this.pause(4000);
    }
  }

  private target(wait?: HeaterOrder["wait"]): Promise<unknown> {
    this.tenths = (this.tenths + 37) % 301;
    return this.send({ action: "target", celsius: (250 + this.tenths) / 10, wait });
  }

  private wait(): Promise<unknown> {
    const { random } = this;
    return this.target({ tolerance: random.pick([0.5, 2]), holdS: random.pick([0, 1, 3]), timeoutS: 8 });
  }

  private off(): Promise<unknown> {
    return this.send({ action: this.random.pick(["off", "off", "stop"] as const) });
  }

  /** Targets come faster than they can be written. Then comes `off`, and at times a target right behind it. */
  private async slider(): Promise<void> {
    const sent: Promise<unknown>[] = [];
    for (let left = this.random.whole(3, 20); left > 0; left--) {
      sent.push(this.target());
      await this.pause(40);
    }
    sent.push(this.off());
    if (this.random.chance(0.3)) sent.push(this.pause(20).then(() => this.target()));
    await Promise.all(sent);
  }

  private interruptedWait(): Promise<unknown> {
    const interruption = () => (this.random.chance(0.7) ? this.off() : this.target());
    return Promise.all([this.wait(), this.pause(4000).then(interruption)]);
  }

  private pause(mostMs: number): Promise<void> {
    return sleep(this.clock, this.random.spread(1, mostMs));
  }
}
