import type { Clock } from "../../clock";
import type { Command } from "../../commands/command";
import type { Wording } from "../../phrase";
import type { Surroundings } from "../probe/simulated/probe";
import type { Device, DeviceOptions } from "./device";
import type { Capability, Model } from "./model";
import type { SimulatedUnit } from "./simulated/unit";

/** What a scan offers a definition for finding out who is at one address. */
export interface Inquiry {
  /** Sends a read. It gives undefined for silence, an exception or a reply that does not fit. */
  ask: <Result>(command: Command<void, Result>) => Promise<Result | undefined>;
  /** RTU only: how many data bytes came back for registers 0 and 1. Undefined after an exception. */
  firstReplyBytes?: number;
}

/** All that the package knows of one kind of device. `registry.ts` lists the definitions, and the rest is derived. */
export interface DeviceDefinition<M extends Model = Model> {
  /** They share one `kind`, one wire and the names of their commands. */
  readonly models: readonly [M, ...M[]];
  readonly title: Wording;
  readonly capabilities: readonly Capability[];
  /** By the command's name without `get-` or `set-`. The English summary is in the command's row. */
  readonly chineseSummaries: Readonly<Record<string, string>>;
  create(model: M, options: DeviceOptions): Device;
  simulate(model: M, address: number, clock: Clock, surroundings: Surroundings): SimulatedUnit;
  /** Whether a device of this kind is at the address on RS-485. On CAN, the model's `canType` says so. */
  recognise(inquiry: Inquiry): Promise<boolean>;
  /** For a kind with several models: the one that the device's answers point to. */
  suggestModel?(inquiry: Inquiry): Promise<M | undefined>;
}
