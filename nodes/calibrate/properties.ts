import { TABLE_COUNT } from "../../lib/devices/pump/fields";
import { AIR_PRESSURE, WATER_TEMPERATURE } from "../../lib/liquid/weighing/gravimetry";
import { ALLOW_RETAINED, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  table: { type: "whole", min: 0, max: TABLE_COUNT - 1, default: 0 },
  direction: { type: "choice", options: ["dispense", "aspirate"], default: "dispense" },
  temperature: { type: "number", ...WATER_TEMPERATURE, default: 20 },
  pressure: { type: "number", ...AIR_PRESSURE, default: 1013 },
  volume: { type: "whole", min: 1, max: 0xffff, unit: "µL" },
  maxError: { type: "number", min: 0, max: 100, unit: "%" },
  fresh: { type: "flag", default: false },
  write: { type: "flag", default: false },
  ...ALLOW_RETAINED,
});
