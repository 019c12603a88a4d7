import { ALLOW_RETAINED, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  which: { type: "choice", options: ["leading", "trailing"], default: "leading" },
  ...ALLOW_RETAINED,
});
