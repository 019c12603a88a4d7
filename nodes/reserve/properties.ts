import { DURATION, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  action: { type: "choice", options: ["take", "release"], default: "take" },
  timeout: { type: "number", ...DURATION, default: 600 },
});
