import { busOf } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "tool", inputs: 0 },
  rows: formRows(PROPERTIES),
  label: ({ values, t }) => `${t("label.palette")} ${textOr(busOf(values)?.name, "")}`,
};
