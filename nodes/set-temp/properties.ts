import { ALLOW_RETAINED, CHANNEL, DURATION, ON_HEATER } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_HEATER,
  ...CHANNEL,
  temperature: { type: "typed", preset: "num" },
  wait: { type: "flag", default: false },
  tolerance: { type: "number", min: 0, max: 1000, unit: "K", default: 0.5 },
  hold: { type: "number", ...DURATION, min: 0, default: 0 },
  timeout: { type: "number", ...DURATION, default: 300 },
  ...ALLOW_RETAINED,
});
