import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  // No preset: without a device it stops them all, also those that are added later.
  device: { type: "reference", to: "lh-device" },
  halt: { type: "flag", default: false },
});
