import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

function mayRestore({ values }: Context): boolean {
  return (valueOf(PROPERTIES, "action", values) ?? "restore") === "restore";
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  rows: formRows(PROPERTIES, {
    action: { icon: "cog" },
    save: { shown: mayRestore },
    allowRetained: { shown: mayRestore },
  }),
  label: ({ values, t }) => t(`label.${valueOf(PROPERTIES, "action", values) ?? "palette"}`),
};
