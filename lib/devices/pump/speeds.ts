import type { Bus } from "../../bus/bus";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { PumpCommands } from "./commands";
import type { Direction } from "./fields";

/** A speed that was set for one stroke and has not been put back yet. */
interface Loan {
  stored: number;
  lent: number;
}

type Loans = Map<Direction, Loan>;

/** Loans outlive a deploy, by port and address. A simulated bus has no port, and takes its pumps with it. */
const leftOnPorts = new Map<string, Loans>();
const leftOnBuses = new WeakMap<Bus, Map<string, Loans>>();

/** Sets a speed for one stroke, and makes sure that it never leaks into another. */
export class Speeds {
  private readonly loans: Loans = new Map();
  /** Only to plan the polling, so a stale one does no harm. */
  private readonly known = new Map<Direction, number>();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly commands: PumpCommands,
  ) {}

  get areLent(): boolean {
    return this.loans.size > 0;
  }

  async read(direction: Direction, options: SendOptions): Promise<number> {
    const speed = await this.endpoint.ask(this.commands[`get-${direction}-speed`], options);
    this.known.set(direction, speed);
    return speed;
  }

  async estimate(direction: Direction, options: SendOptions): Promise<number> {
    return this.loans.get(direction)?.lent ?? this.known.get(direction) ?? this.read(direction, options);
  }

  forget(): void {
    this.known.clear();
  }

  async lend(direction: Direction, speed: number, options: SendOptions): Promise<void> {
    const stored = await this.read(direction, options);
    if (stored === speed) return;
    // Noted first: the write may take effect even if its reply is lost.
    this.loans.set(direction, { stored, lent: speed });
    await this.endpoint.send(this.commands[`set-${direction}-speed`], speed, options);
  }

  async restore(options: SendOptions): Promise<void> {
    for (const [direction, { stored }] of this.loans) {
      await this.endpoint.send(this.commands[`set-${direction}-speed`], stored, options);
      this.loans.delete(direction);
    }
  }

  /** Takes over what an earlier deploy left, unless the pump has been restarted or replaced since. */
  async inherit(options: SendOptions): Promise<void> {
    const [shelf, key] = this.shelf();
    for (const [direction, loan] of shelf.get(key) ?? []) {
      if ((await this.read(direction, options)) === loan.lent) this.loans.set(direction, loan);
    }
    shelf.delete(key);
    this.forget();
  }

  /** Leaves the open loans for the next deploy, beside any that this one had no time to take over. */
  bequeath(): void {
    const [shelf, key] = this.shelf();
    if (this.areLent) shelf.set(key, new Map([...(shelf.get(key) ?? []), ...this.loans]));
  }

  private shelf(): [Map<string, Loans>, string] {
    const { bus, station } = this.endpoint;
    const port = bus.connector.identity();
    if (port !== undefined) return [leftOnPorts, `${bus.connector.name} ${station.address}`];
    const shelf = leftOnBuses.get(bus) ?? new Map<string, Loans>();
    leftOnBuses.set(bus, shelf);
    return [shelf, String(station.address)];
  }
}
