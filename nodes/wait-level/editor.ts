import { allowRetained, choice, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";
import { DURATION } from "../common/properties";

const UNTIL = ["entered", "left"];

export const spec: NodeSpec = {
  palette: { family: "probe", outputs: 2 },
  fields: [
    NAME,
    device("probe"),
    choice("until", "flag-checkered", UNTIL, { hint: "hint.until" }),
    number("timeout", "clock-o", { value: 30, ...DURATION }),
    allowRetained(),
  ],
  label: ({ values, t }) => t(`label.${optionOf(values.until, UNTIL) ?? "palette"}`),
};
