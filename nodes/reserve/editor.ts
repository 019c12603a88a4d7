import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, {
    action: { icon: "lock" },
    timeout: {
      icon: "clock-o",
      shown: ({ values }) => valueOf(PROPERTIES, "action", values) !== "release",
      hint: "hint.timeout",
    },
  }),
  label: ({ values, t }) => t(`label.${valueOf(PROPERTIES, "action", values) ?? "palette"}`),
};
