import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, { which: { icon: "arrows-v", hint: "hint.which" } }),
  label: ({ values, t }) => t(`label.${valueOf(PROPERTIES, "which", values) ?? "palette"}`),
};
