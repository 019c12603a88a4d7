import { choice, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";
import { DURATION } from "../common/properties";

const ACTIONS = ["take", "release"];

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [
    NAME,
    device("pump"),
    choice("action", "lock", ACTIONS),
    number("timeout", "clock-o", {
      value: 600,
      ...DURATION,
      shown: ({ values }) => optionOf(values.action, ACTIONS) !== "release",
      hint: "hint.timeout",
    }),
  ],
  label: ({ values, t }) => t(`label.${optionOf(values.action, ACTIONS) ?? "palette"}`),
};
