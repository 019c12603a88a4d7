import { channel, hasChannels } from "../common/editor/command-fields";
import { allowRetained, choice, flag, NAME } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { Context, NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";

const ACTIONS = ["backup", "diff", "restore"];

function mayRestore({ values }: Context): boolean {
  return (optionOf(values.action, ACTIONS) ?? "restore") === "restore";
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  fields: [
    NAME,
    device(),
    channel(hasChannels),
    choice("action", "cog", ACTIONS),
    flag("save", { shown: mayRestore }),
    allowRetained({ shown: mayRestore }),
  ],
  label: ({ values, t }) => t(`label.${optionOf(values.action, ACTIONS) ?? "palette"}`),
};
