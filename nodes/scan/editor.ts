import { SCAN_RANGE } from "../common/editor/bus-tools";
import { NAME, number } from "../common/editor/fields";
import { eitherBus } from "../common/editor/references";
import type { Context, NodeSpec, Values } from "../common/editor/spec";
import { textOr } from "../common/editor/values";

const ADDRESS = { min: 1, max: 255, step: 1 };

function rangeOf(values: Values): { from: string; to: string } {
  const from = textOr(values.from, SCAN_RANGE.from);
  return { from, to: textOr(values.to, Math.max(SCAN_RANGE.to, Number(from) || 0)) };
}

function backwards({ values, t }: Context): string | undefined {
  const { from, to } = rangeOf(values);
  return Number(to) < Number(from) ? t("problem.backwards") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  fields: [
    NAME,
    ...eitherBus(),
    number("from", "step-backward", { ...ADDRESS, value: SCAN_RANGE.from }),
    number("to", "step-forward", { ...ADDRESS, value: SCAN_RANGE.to, problem: backwards }),
  ],
  label: ({ values, t }) => `${t("label.palette")} ${rangeOf(values).from}–${rangeOf(values).to}`,
};
