import { PROFILE_LIMITS } from "../../lib/operations/temperature-profile-steps";
import { ALLOW_RETAINED, CHANNEL, DURATION, ON_HEATER } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_HEATER,
  ...CHANNEL,
  steps: { type: "typed" },
  cycles: { type: "whole", ...PROFILE_LIMITS.cycles, default: 1 },
  end: { type: "choice", options: ["off", "keep"], default: "off" },
  tolerance: { type: "number", min: 0, max: 1000, unit: "K", default: 0.5 },
  timeout: { type: "number", ...DURATION, default: 300 },
  ...ALLOW_RETAINED,
});

/** Whether `steps` is saved as the list itself. A flow written by hand may leave `stepsType` out beside one. */
export function isSavedList(steps: unknown): boolean {
  return Array.isArray(steps) || (typeof steps === "string" && /^\s*\[\s*[{\]]/.test(steps));
}
