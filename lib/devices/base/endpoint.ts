import type { Bus } from "../../bus/bus";
import type { Exchange } from "../../bus/exchange";
import type { Station } from "../../bus/station";
import type { RequestOptions } from "../../bus/transaction";
import { LhError } from "../../errors";
import type { Wire } from "../../protocol/frame";
import { exchangeFor } from "../../commands/codecs/exchange";
import { takesChannel, type Command } from "../../commands/command";
import { readWhole } from "../../input/quantity";
import { texts } from "./device-texts";
import type { IdentityCheck } from "./identity";
import { IdentityGuard } from "./identity-guard";
import { wireOf, type Model } from "./model";

export interface SendOptions<Result = unknown> extends RequestOptions<Result> {
  channel?: number;
}

/** On channel 0, the PID board's `set-p` would be its `set-address`. */
const CHANNELS = { min: 1, max: 255 };

/** A model's codec at one address on one bus. It checks no value; the `Device` that owns it does. */
export class Endpoint {
  readonly wire: Wire;
  readonly station: Station;
  /** Reads without a value are the same each time, and most of the traffic. */
  private readonly plainReads = new WeakMap<Command, { address: number; channel: number; exchange: Exchange }>();
  private guard?: IdentityGuard;
  private closedBy?: LhError;

  constructor(
    readonly bus: Bus,
    private readonly model: Model,
    name: string,
    address: number,
    beforeClose?: () => Promise<void>,
  ) {
    const wire = wireOf(model, bus.kind);
    if (!wire) throw new LhError("CONFIG", texts.noCan({ model: model.name }));
    this.wire = wire;
    this.station = bus.attach(name, address, model.canType, beforeClose);
    this.station.ping = () => this.exchange(model.ping, undefined);
  }

  /** From here on, the commands that the check guards go only to the right kind of device. */
  requireIdentity(check: IdentityCheck): void {
    this.guard = new IdentityGuard(this, this.model.name, check);
  }

  /** Checks ahead of a write that begins with reads, which another kind of device would fail less clearly. */
  async identifyFor(write: Command, options: SendOptions): Promise<void> {
    if (this.guard && !this.guard.allows(write, options)) await this.guard.pass(write, options);
  }

  /** Whether such a device answers at an address, which need not be this one's. */
  async answersAt(address: number): Promise<boolean> {
    const there = new Endpoint(this.bus, this.model, this.station.name, address);
    if (this.guard) there.requireIdentity(this.guard.check);
    try {
      await there.ask(this.model.ping);
      return true;
    } catch {
      return false;
    } finally {
      there.close();
    }
  }

  exchange<Value, Result>(command: Command<Value, Result>, value: Value, channel = 1): Exchange<Result> {
    const { address } = this.station;
    const known = this.plainReads.get(command);
    if (known?.address === address && known.channel === channel) return known.exchange as Exchange<Result>;
    if (takesChannel(command)) readWhole(channel, "channel", CHANNELS);
    const exchange = exchangeFor(this.model, this.wire, { command, address, value, channel });
    if (command.kind === "read" && !command.value) this.plainReads.set(command, { address, channel, exchange });
    return exchange;
  }

  async send<Value, Result>(
    command: Command<Value, Result>,
    value: Value,
    options: SendOptions<NoInfer<Result>> = {},
  ): Promise<Result> {
    if (this.closedBy) throw this.closedBy;
    const exchange = this.exchange(command, value, options.channel);
    const request = (): Promise<Result> => this.bus.request(this.station, exchange, options);
    return await (!this.guard || this.guard.allows(command, options)
      ? request()
      : this.guard.send(command, options, request));
  }

  /** For a command that takes no value. */
  ask<Result>(command: Command<void, Result>, options?: SendOptions<NoInfer<Result>>): Promise<Result> {
    return this.send(command, undefined, options);
  }

  /** Every later request fails with the reason. */
  close(reason?: LhError): void {
    this.closedBy ??= reason ?? new LhError("CANCELLED", texts.closed({ name: this.station.name }));
    this.bus.detach(this.station);
  }
}
