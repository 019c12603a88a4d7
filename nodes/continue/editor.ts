import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

const fails = ({ values }: Context): boolean => valueOf(PROPERTIES, "action", values) === "fail";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, {
    action: { icon: "play", hint: (context) => context.t(fails(context) ? "hint.fail" : "hint.continue") },
  }),
  label: (context) => context.t(fails(context) ? "label.fail" : "label.palette"),
};
