import type { Wire } from "../../protocol/frame";
import type { Schema } from "../../protocol/schema";
import type { Command, CommandTable } from "../../commands/command";

/** What a node may need of a device. `target` and `measurement` are temperatures. */
export type Capability = "strokes" | "pressure" | "level" | "target" | "measurement" | "off-switch";

/** The facts about one model, as data. */
export interface Model<Commands extends CommandTable = CommandTable> {
  readonly name: string;
  /** The name of its folder, and what a scan calls it. */
  readonly kind: string;
  readonly commands: Commands;
  /** A harmless read that no other kind of device answers in the same way. */
  readonly ping: Command<void>;
  readonly serialWire: "ascii" | "rtu";
  /** Only for a model that speaks CAN. */
  readonly canType?: number;
  /** Only for a model that takes fewer addresses on RS-485 than its frames can carry. */
  readonly maxSerialAddress?: number;
  /** µL; pumps only. */
  readonly capacity?: number;
  /** The default limit in °C; heaters only. */
  readonly maxTemp?: number;
  /** The parts of the result of `get-state`. */
  readonly state?: Readonly<Record<string, Schema>>;
}

export const MAX_ADDRESS: Record<Wire, number> = { ascii: 255, can: 255, rtu: 247 };

/** The wire format that the model uses on such a bus, or undefined where it has no such port. */
export function wireOf(model: Model, busKind: "serial" | "can"): Wire | undefined {
  if (busKind === "serial") return model.serialWire;
  return model.canType === undefined ? undefined : "can";
}
