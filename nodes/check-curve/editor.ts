import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "probe", outputs: 2 },
  rows: formRows(PROPERTIES, { action: { icon: "cog", hint: "hint.action" } }),
  label: ({ values, t }) => t(`label.${valueOf(PROPERTIES, "action", values) ?? "check"}`),
};
