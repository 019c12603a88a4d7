import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  device: { type: "reference", to: "lh-device" },
  format: { type: "choice", options: ["json", "csv"], default: "json" },
});
