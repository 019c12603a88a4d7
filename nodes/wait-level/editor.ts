import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "probe", outputs: 2 },
  rows: formRows(PROPERTIES, { until: { icon: "flag-checkered", hint: "hint.until" }, timeout: { icon: "clock-o" } }),
  label: ({ values, t }) => t(`label.${valueOf(PROPERTIES, "until", values) ?? "palette"}`),
};
