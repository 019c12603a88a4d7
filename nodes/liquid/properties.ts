import { DELAY, MAX_POINTS, SPEED, VOLUME } from "../../lib/liquid/liquid-class";
import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

const POINT_VOLUME = { type: "number", ...VOLUME } as const;

// The runtime reads these with `readLiquidClass`, which also checks the order of the correction's points.
export const PROPERTIES = table({
  ...NAME,
  aspirateSpeed: { type: "whole", ...SPEED },
  dispenseSpeed: { type: "whole", ...SPEED },
  aspirateDelay: { type: "number", ...DELAY, default: 0 },
  dispenseDelay: { type: "number", ...DELAY, default: 0 },
  correction: {
    type: "list",
    maxItems: MAX_POINTS,
    item: { type: "record", fields: { volume: POINT_VOLUME, commanded: POINT_VOLUME } },
  },
});
