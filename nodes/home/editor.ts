import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { isOn } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, { onlyIfNeeded: { hint: "hint.onlyIfNeeded" } }),
  label: ({ values, t }) => (isOn(values.onlyIfNeeded) ? t("label.ifNeeded") : undefined),
};
