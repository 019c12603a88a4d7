import { ALLOW_RETAINED, CHANNEL, ON_ANY_DEVICE } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_ANY_DEVICE,
  ...CHANNEL,
  action: { type: "choice", options: ["backup", "diff", "restore"], default: "backup" },
  save: { type: "flag", default: false },
  ...ALLOW_RETAINED,
});
