import { isBlank } from "../../lib/input/quantity";
import { command, COMMAND_CHANNEL } from "../common/editor/command-fields";
import { choice, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf, textOr } from "../common/editor/values";

const EMIT = ["change", "always"];

export const spec: NodeSpec = {
  palette: { family: "tool", outputs: 2 },
  fields: [
    NAME,
    { ...device(), hint: ({ values, t }) => (isBlank(values.device) ? t("hint.startWithDevice") : undefined) },
    command({ offered: ({ name, value }) => name.startsWith("get-") && !value, optional: false }),
    COMMAND_CHANNEL,
    number("interval", "clock-o", { value: 1000, min: 1, max: 86_400_000, unit: "ms" }),
    choice("emit", "sign-out", EMIT),
    number("deadband", "arrows-v", {
      value: 0,
      min: 0,
      shown: ({ values }) => optionOf(values.emit, EMIT) !== "always",
      hint: "hint.deadband",
    }),
  ],
  label: ({ values, t }) => `${t("label.palette")} ${textOr(values.command, "").replace(/^get-/, "")}`,
};
