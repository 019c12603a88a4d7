import type { Wire } from "../../protocol/frame";
import type { Command, CommandTable } from "../../commands/command";

export type DeviceKind = "pump" | "probe" | "pid-board" | "temp-meter";

/** The facts about one model, as data. */
export interface Model<Commands extends CommandTable = CommandTable> {
  readonly name: string;
  readonly kind: DeviceKind;
  readonly commands: Commands;
  /** A harmless read that no other kind of device answers in the same way. */
  readonly ping: Command<void>;
  readonly serialWire: "ascii" | "rtu";
  /** Only for a model that speaks CAN. */
  readonly canType?: number;
  /** µL; pumps only. */
  readonly capacity?: number;
  /** The default limit in °C; heaters only. */
  readonly maxTemp?: number;
}

export const MAX_ADDRESS: Record<Wire, number> = { ascii: 255, can: 255, rtu: 247 };

export function wireOf(model: Model, busKind: "serial" | "can"): Wire | undefined {
  if (busKind === "serial") return model.serialWire;
  return model.canType === undefined ? undefined : "can";
}
