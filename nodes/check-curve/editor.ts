import { choice, NAME } from "../common/editor/fields";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";

const ACTIONS = ["", "check", "learn", "reset", "export", "import"];

export const spec: NodeSpec = {
  palette: { family: "probe", outputs: 2 },
  fields: [NAME, choice("action", "cog", ACTIONS, { hint: "hint.action" })],
  label: ({ values, t }) => t(`label.${optionOf(values.action, ACTIONS) || "check"}`),
};
