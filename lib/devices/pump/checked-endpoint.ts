import type { Bus } from "../../bus/bus";
import type { Command } from "../../commands/command";
import { hasCode, LhError } from "../../errors";
import { sentences } from "../../phrase";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { PumpCommands } from "./commands";
import type { Volume } from "./stroke";
import { texts } from "./texts";

/** `g`, `d` and `E`. The maker's STEP-C axis shares the framing, and to it other codes mean other things. */
const HARMLESS = ["get-home-status", "get-status", "get-volume"];
/** Models are at least four times apart. A full pump may report no room, and then holds more than its capacity. */
const OTHER_SIZE = { ratio: 1.25, ratioWhenFull: 3 };

/** Whether two readings come from pumps of different sizes. A reading of all zeros says nothing. */
export function isOtherSize(one: Volume, other: Volume): boolean {
  const sizes = [sizeOf(one), sizeOf(other)];
  const ratio = one.free > 0 && other.free > 0 ? OTHER_SIZE.ratio : OTHER_SIZE.ratioWhenFull;
  return Math.min(...sizes) > 0 && Math.max(...sizes) > ratio * Math.min(...sizes);
}

/** `held + free`, in whole µL. */
export function sizeOf({ held, free }: Volume): number {
  return Math.round(held + free);
}

/** A pump's endpoint that sends only harmless reads until a pump has answered, and refuses all once another has. */
export class CheckedEndpoint {
  readonly bus: Bus;
  private firstVolume?: Volume;
  /** The connection on which the pump last gave its volume. */
  private identifiedEpoch?: number;
  private swapped?: LhError;
  private identifying?: Promise<void>;

  constructor(
    readonly unchecked: Endpoint,
    readonly commands: PumpCommands,
  ) {
    this.bus = unchecked.bus;
  }

  async send<Value, Result>(
    command: Command<Value, Result>,
    value: Value,
    options: SendOptions<NoInfer<Result>> = {},
  ): Promise<Result> {
    // Reads that come together share one identification. What is urgent waits for no other request.
    if (this.identifying && !options.priority && this.needsCheckBefore(command)) await this.identifying;
    if (this.needsCheckBefore(command)) {
      const identified = this.identify(options);
      this.identifying = identified.catch(() => undefined).then(() => (this.identifying = undefined));
      await identified;
    }
    try {
      const result = await this.unchecked.send(command, value, options);
      if (command.name === "get-volume") this.noteVolume(result as Volume);
      return result;
    } catch (error) {
      // Whatever answers after a silence may be another device.
      if (hasCode(error, "TIMEOUT", "BAD_REPLY")) this.identifiedEpoch = undefined;
      throw error;
    }
  }

  ask<Result>(command: Command<void, Result>, options?: SendOptions<NoInfer<Result>>): Promise<Result> {
    return this.send(command, undefined, options);
  }

  /** On CAN the device type is part of each id, so there is only a swap to look for. */
  needsCheckBefore(command?: Command): boolean {
    if (this.swapped) return true;
    if (HARMLESS.includes(command?.name ?? "") || this.identifiedEpoch === this.bus.epoch) return false;
    return this.unchecked.wire !== "can" || this.firstVolume !== undefined;
  }

  /** Reads the volume, which only a pump gives in 16 digits. */
  async identify({ signal, priority, attempts, evenIfOffline }: SendOptions): Promise<void> {
    if (this.swapped) throw this.swapped;
    try {
      // Named so that a trace tells it from the reads that a flow asked for.
      const read = { ...this.commands["get-volume"], name: "identify" };
      this.noteVolume(await this.unchecked.ask(read, { signal, priority, attempts, evenIfOffline }));
    } catch (error) {
      if (!hasCode(error, "BAD_REPLY")) throw error;
      throw new LhError("BAD_REPLY", sentences(error, texts.notIdentified()), { cause: error });
    }
  }

  private noteVolume(volume: Volume): void {
    const { firstVolume } = this;
    if (firstVolume && isOtherSize(firstVolume, volume)) {
      this.swapped ??= new LhError("CONFIG", texts.anotherPump({ known: sizeOf(firstVolume), found: sizeOf(volume) }));
    }
    if (this.swapped) throw this.swapped;
    if (!firstVolume || firstVolume.free <= 0) this.firstVolume = volume;
    this.identifiedEpoch = this.bus.epoch;
  }
}
