import { NAME, output } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [NAME, device("pump"), output()],
};
