import { isBlank } from "../../lib/input/quantity";
import { COMMAND_CHANNEL, commandList } from "../common/editor/command-rows";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { textOr, valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "tool", outputs: 2 },
  rows: formRows(PROPERTIES, {
    device: { hint: ({ values, t }) => (isBlank(values.device) ? t("hint.startWithDevice") : undefined) },
    command: commandList({ offered: ({ name, value }) => name.startsWith("get-") && !value, optional: false }),
    channel: COMMAND_CHANNEL,
    interval: { icon: "clock-o" },
    emit: { icon: "sign-out" },
    deadband: {
      icon: "arrows-v",
      shown: ({ values }) => valueOf(PROPERTIES, "emit", values) !== "always",
      hint: "hint.deadband",
    },
  }),
  label: ({ values, t }) => `${t("label.palette")} ${textOr(values.command, "").replace(/^get-/, "")}`,
};
