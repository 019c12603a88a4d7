import { ALLOW_RETAINED, DURATION, ON_LEVEL_SENSOR } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_LEVEL_SENSOR,
  until: { type: "choice", options: ["entered", "left"], default: "entered" },
  timeout: { type: "number", ...DURATION, default: 30 },
  ...ALLOW_RETAINED,
});
