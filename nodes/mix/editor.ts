import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";
import { volumeLabel } from "../common/editor/volume";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, { cycles: { icon: "repeat" } }),
  label: (context) => `${volumeLabel(context).trim()} × ${textOr(context.values.cycles, PROPERTIES.cycles.default)}`,
};
