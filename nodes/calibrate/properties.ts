import { TABLE_COUNT } from "../../lib/devices/pump/fields";
import { AIR_PRESSURE, ERROR_LIMIT, NOMINAL_VOLUME, WATER_TEMPERATURE } from "../../lib/liquid/weighing/gravimetry";
import { ALLOW_RETAINED, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  table: { type: "whole", min: 0, max: TABLE_COUNT - 1, default: 0 },
  direction: { type: "choice", options: ["dispense", "aspirate"], default: "dispense" },
  temperature: { type: "number", ...WATER_TEMPERATURE, default: 20 },
  pressure: { type: "number", ...AIR_PRESSURE, default: 1013 },
  volume: { type: "whole", ...NOMINAL_VOLUME },
  maxError: { type: "number", ...ERROR_LIMIT },
  sheet: { type: "text" },
  fresh: { type: "flag", default: false },
  write: { type: "flag", default: false },
  ...ALLOW_RETAINED,
});
