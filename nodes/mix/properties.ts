import { ALLOW_RETAINED, ON_PUMP, SPEED, VOLUME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  ...VOLUME,
  cycles: { type: "whole", min: 1, max: 0xffff, default: 3 },
  ...SPEED,
  ...ALLOW_RETAINED,
});
