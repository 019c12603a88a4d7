import { ALLOW_RETAINED, ON_PUMP } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_PUMP,
  onlyIfNeeded: { type: "flag", default: false },
  ...ALLOW_RETAINED,
});
