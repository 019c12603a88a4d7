import { ALLOW_RETAINED, CHANNEL, ON_ANY_DEVICE, OUTPUT } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...ON_ANY_DEVICE,
  command: { type: "text" },
  ...CHANNEL,
  value: { type: "typed" },
  ...OUTPUT,
  ...ALLOW_RETAINED,
});
