import { EITHER_BUS, NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  ...EITHER_BUS,
  from: { type: "whole", min: 1, max: 255, default: 1 },
  // Never less than `from`.
  to: { type: "whole", min: 1, max: 255, default: 8 },
});
