import { DEFAULT_TRAVEL_TOLERANCE } from "../../lib/devices/pump/travel";
import { EITHER_BUS, NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  // No default: the wrong pump would get the wrong limits.
  model: { type: "text", required: true, lazy: true },
  ...EITHER_BUS,
  // The model and its bus may allow fewer addresses.
  address: { type: "whole", min: 1, max: 255, default: 1, lazy: true },
  maxTemp: { type: "number", min: -100, max: 2000, unit: "°C", lazy: true },
  offAtShutdown: { type: "flag", default: false, preset: true, lazy: true },
  travelTolerance: { type: "number", min: 0, max: 50, unit: "%", default: DEFAULT_TRAVEL_TOLERANCE, lazy: true },
});
