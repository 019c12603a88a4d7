import { VOLUME_UNITS } from "../../lib/input/worklist/worklist";
import { ALLOW_RETAINED, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";
import { TECHNIQUE, WHOLE_VOLUME } from "../common/properties/technique";

export const ACTIONS = ["run", "check", "pause", "resume", "cancel"] as const;
export type WorklistAction = (typeof ACTIONS)[number];

export const PROPERTIES = table({
  ...ON_PUMP,
  action: { type: "choice", options: ACTIONS },
  volumeColumn: { type: "text" },
  fromColumn: { type: "text" },
  toColumn: { type: "text" },
  unit: { type: "choice", options: VOLUME_UNITS },
  sheet: { type: "text" },
  rounding: { type: "number", min: 0, max: 100, default: 0 },
  multiDispense: { type: "flag", default: false },
  excess: { ...WHOLE_VOLUME, default: 0 },
  ...TECHNIQUE,
  ...ALLOW_RETAINED,
});
