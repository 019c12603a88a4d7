import { sleep, type Clock } from "../../lib/clock";
import type { Stroke } from "../../lib/devices/pump/stroke";
import { KILLED, type Order, type Outcome } from "./logs";
import type { Random } from "./random";

/** One pump as a flow sees it. Nothing here rejects. */
export interface PumpClient {
  readonly capacity: number;
  send(order: Order): Promise<Outcome>;
  /** Undefined if it failed. */
  reserve(): Promise<unknown>;
  release(reservation: unknown): Promise<unknown>;
  read(): Promise<unknown>;
}

const ROUNDS = { single: 12, burst: 4, reserved: 1, impatient: 0.5, lateResend: 0.5 };
/** How often a client sends an id again, by what it was told. */
const RESENDS = { killed: 0.9, failed: 0.2, ok: 0.03 };
const REMEMBERED_ORDERS = 6;
const STROKES = { dose: 80, overLimit: 3, all: 3, mix: 5, gap: 4, home: 2 };
const PROBE_SHARE = 0.04;

/** The speeds that a stroke may ask for. */
export function speedsFor(capacity: number): number[] {
  return [capacity * 2, capacity * 5];
}

/** Plays a flow that pipettes at random: single strokes, queued bursts, rivals that reserve the pump, and resends. */
export class Workload {
  private held = 0;
  private needsHoming = true;
  private hasFailed = false;
  private wasKilled = false;
  private ids = 0;
  /** The latest orders that had an id. */
  private readonly identified: Order[] = [];

  constructor(
    private readonly pump: PumpClient,
    private readonly clock: Clock,
    private readonly random: Random,
    /** The share of strokes that have a `commandId`. */
    private readonly idShare = 0,
  ) {}

  async runUntil(isDone: () => boolean): Promise<void> {
    while (!isDone()) {
      const reading = this.random.chance(0.1) && this.readSoon();
      if (this.needsHoming) await this.send({ stroke: { name: "home" }, onlyIfNotHomed: this.random.chance(0.3) });
      else await this[this.random.weighted(ROUNDS)]();
      await reading;
      if (this.wasKilled && this.random.chance(0.5)) await this.lateResend();
      this.wasKilled = false;
      // Some flows try again at once, while the failed stroke may still be running.
      if (this.hasFailed) await sleep(this.clock, this.random.spread(1, 2000));
      this.hasFailed = false;
    }
  }

  private single(): Promise<unknown> {
    return this.send(this.order(this.stroke()));
  }

  private burst(): Promise<unknown> {
    return Promise.all(Array.from({ length: this.random.whole(2, 6) }, () => this.single()));
  }

  /** The client sends again while its first message may still be running. */
  private impatient(): Promise<unknown> {
    const order = this.withId(this.order(this.stroke()));
    const again = async () => {
      await sleep(this.clock, this.random.spread(1, 300));
      if (order.commandId !== undefined) await this.pump.send(order);
    };
    return Promise.all([this.deliver(order), again()]);
  }

  private async lateResend(): Promise<void> {
    for (const order of this.identified.splice(0)) if (this.random.chance(0.5)) await this.pump.send(order);
  }

  /** Each party has a volume of its own, which tells the judge whose move it was. */
  private reserved(): Promise<unknown> {
    const transfer = async (value: number): Promise<void> => {
      const reservation = await this.pump.reserve();
      if (reservation === undefined) return void (this.hasFailed = true);
      await this.send({ ...this.order({ name: "aspirate", value }), reservation });
      await this.send({ ...this.order({ name: "dispense", value }), reservation });
      await this.pump.release(reservation);
    };
    return Promise.all([transfer(2), this.send({ stroke: { name: "aspirate", value: 1 } }), transfer(3)]);
  }

  private async readSoon(): Promise<void> {
    await sleep(this.clock, this.random.spread(1, 200));
    await Promise.all([this.pump.read(), this.pump.read()]);
  }

  private withId(order: Order): Order {
    if (!this.random.chance(this.idShare)) return order;
    const identified = { ...order, commandId: `command ${++this.ids}` };
    if (this.identified.push({ ...identified, reservation: undefined }) > REMEMBERED_ORDERS) this.identified.shift();
    return identified;
  }

  private send(order: Order): Promise<void> {
    return this.deliver(this.withId(order));
  }

  private async deliver(order: Order): Promise<void> {
    const { code, held } = await this.pump.send(order);
    this.wasKilled ||= code === KILLED;
    const resends = RESENDS[code === KILLED ? "killed" : code === "ok" ? "ok" : "failed"];
    if (order.commandId !== undefined && this.random.chance(resends)) return this.deliver(order);
    if (code === "DUPLICATE") return;
    this.held = held ?? this.held;
    this.hasFailed ||= code !== "ok";
    if (code === "NOT_HOMED" || (code === "COLLISION" && this.random.chance(0.5))) this.needsHoming = true;
    else if (order.stroke.name === "home") this.needsHoming = code !== "ok" && this.random.chance(0.8);
  }

  private order(stroke: Stroke): Order {
    const { random } = this;
    if (stroke.value === undefined) return { stroke };
    const speed = random.chance(0.25) ? random.pick(speedsFor(this.pump.capacity)) : undefined;
    return { stroke, speed, probe: stroke.name !== "mix" && random.chance(PROBE_SHARE) };
  }

  /** Mostly short strokes: one that ends before its timeout is the hardest to tell from a lost one. */
  private stroke(): Stroke {
    const { random } = this;
    const { capacity } = this.pump;
    const volume = Math.floor(random.spread(1, random.chance(0.05) ? capacity + 1 : capacity / 10));
    switch (random.weighted(STROKES)) {
      case "dose": {
        const draws = volume > this.held || (this.held + volume < capacity && random.chance(0.45));
        this.held += draws ? volume : -volume;
        return { name: draws ? "aspirate" : "dispense", value: volume };
      }
      case "overLimit":
        return { name: this.held > capacity / 2 ? "aspirate" : "dispense", value: capacity };
      case "all":
        this.held = 0;
        return { name: "dispense", value: "all" };
      case "mix":
        return { name: "mix", value: { volume: Math.ceil(volume / 2), cycles: random.whole(1, 3) } };
      case "gap":
        return { name: random.pick(["leading-air-gap", "trailing-air-gap"] as const) };
      case "home":
        this.held = 0;
        return { name: "home" };
    }
  }
}
