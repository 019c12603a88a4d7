import { allowRetained, choice, NAME } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";

const WHICH = ["leading", "trailing"];

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [NAME, device("pump"), choice("which", "arrows-v", WHICH, { hint: "hint.which" }), allowRetained()],
  label: ({ values, t }) => t(`label.${optionOf(values.which, WHICH) ?? "palette"}`),
};
