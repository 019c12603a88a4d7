import { SCAN_RANGE } from "../common/editor/bus-tools";
import { NAME, number } from "../common/editor/fields";
import { eitherBus } from "../common/editor/references";
import type { Context, NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";

const ADDRESS = { min: 1, max: 255, step: 1 };

function backwards({ values, t }: Context): string | undefined {
  const from = Number(textOr(values.from, SCAN_RANGE.from));
  return Number(textOr(values.to, SCAN_RANGE.to)) < from ? t("problem.backwards") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  fields: [
    NAME,
    ...eitherBus(),
    number("from", "step-backward", { ...ADDRESS, value: SCAN_RANGE.from }),
    number("to", "step-forward", { ...ADDRESS, value: SCAN_RANGE.to, problem: backwards }),
  ],
  label: ({ values, t }) =>
    `${t("label.palette")} ${textOr(values.from, SCAN_RANGE.from)}–${textOr(values.to, SCAN_RANGE.to)}`,
};
