import { ALLOW_RETAINED, ON_PUMP, VOLUME } from "../common/properties/shared";
import { table } from "../common/properties/table";
import { TECHNIQUE } from "../common/properties/technique";

export const PROPERTIES = table({
  ...ON_PUMP,
  ...VOLUME,
  repeat: { type: "whole", min: 1, max: Infinity, default: 1 },
  ...TECHNIQUE,
  ...ALLOW_RETAINED,
});
