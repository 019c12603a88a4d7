import { isBlank } from "../../lib/liquid/quantity";
import { command, COMMAND_CHANNEL } from "../common/editor/command-fields";
import { choice, NAME, number } from "../common/editor/fields";
import { reference } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf, textOr } from "../common/editor/values";

const EMIT = ["change", "always"];

export const spec: NodeSpec = {
  palette: { family: "tool", outputs: 2 },
  fields: [
    NAME,
    reference("device", "microchip", "lh-device", {
      problem: ({ values, t }) => (isBlank(values.device) ? t("problem.choose") : undefined),
    }),
    command({ offered: ({ name }) => name.startsWith("get-"), optional: false }),
    COMMAND_CHANNEL,
    number("interval", "clock-o", { value: 1000, min: 1, unit: "ms" }),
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
