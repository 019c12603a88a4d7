import { CHANNEL, ON_ANY_DEVICE } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_ANY_DEVICE,
  command: { type: "text", required: true },
  ...CHANNEL,
  interval: { type: "number", min: 1, max: 86_400_000, unit: "ms", default: 1000 },
  emit: { type: "choice", options: ["change", "always"], default: "change" },
  deadband: { type: "number", min: 0, max: Infinity, default: 0 },
});
