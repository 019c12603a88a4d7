import type { Bus } from "../../bus/bus";
import type { Exchange } from "../../bus/exchange";
import type { Station } from "../../bus/station";
import type { RequestOptions } from "../../bus/transaction";
import { LhError } from "../../errors";
import type { Wire } from "../../protocol/frame";
import { exchangeFor } from "../../commands/codecs/exchange";
import type { Command } from "../../commands/command";
import { wireOf, type Model } from "./model";

export interface SendOptions<Result = unknown> extends RequestOptions<Result> {
  channel?: number;
}

/** A model's codec at one address on one bus. It sends commands as they are, with no guard. */
export class Endpoint {
  readonly wire: Wire;
  readonly station: Station;
  /** Reads without a value are the same each time, and most of the traffic. */
  private readonly plainReads = new WeakMap<Command, { address: number; channel: number; exchange: Exchange }>();

  constructor(
    readonly bus: Bus,
    private readonly model: Model,
    name: string,
    address: number,
    beforeClose?: () => Promise<void>,
  ) {
    const wire = wireOf(model, bus.kind);
    if (!wire) throw new LhError("CONFIG", `a ${model.name} does not speak CAN. Put it on a serial bus.`);
    this.wire = wire;
    this.station = bus.attach(name, address, model.canType, beforeClose);
  }

  exchange<Value, Result>(command: Command<Value, Result>, value: Value, channel = 1): Exchange<Result> {
    const { address } = this.station;
    const known = this.plainReads.get(command);
    if (known?.address === address && known.channel === channel) return known.exchange as Exchange<Result>;
    const exchange = exchangeFor(this.model, this.wire, { command, address, value, channel });
    if (command.kind === "read" && !command.value) this.plainReads.set(command, { address, channel, exchange });
    return exchange;
  }

  async send<Value, Result>(
    command: Command<Value, Result>,
    value: Value,
    options: SendOptions<NoInfer<Result>> = {},
  ): Promise<Result> {
    return await this.bus.request(this.station, this.exchange(command, value, options.channel), options);
  }

  /** For a command that takes no value. */
  ask<Result>(command: Command<void, Result>, options?: SendOptions<NoInfer<Result>>): Promise<Result> {
    return this.send(command, undefined, options);
  }

  close(): void {
    this.bus.detach(this.station);
  }
}
