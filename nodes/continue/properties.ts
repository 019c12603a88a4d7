import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

export const PROPERTIES = table({
  ...NAME,
  action: { type: "choice", options: ["continue", "fail"], default: "continue" },
});
