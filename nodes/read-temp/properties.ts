import { CHANNEL, ON_HEATER, OUTPUT } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_HEATER,
  ...CHANNEL,
  what: { type: "choice", options: ["measured", "target"], default: "measured" },
  ...OUTPUT,
});
