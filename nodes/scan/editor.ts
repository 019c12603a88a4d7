import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec, Values } from "../common/editor/spec";
import { textOr } from "../common/editor/values";
import { PROPERTIES } from "./properties";

function rangeOf(values: Values): { from: string; to: string } {
  const from = textOr(values.from, PROPERTIES.from.default);
  return { from, to: textOr(values.to, Math.max(PROPERTIES.to.default, Number(from) || 0)) };
}

function backwards({ values, t }: Context): string | undefined {
  const { from, to } = rangeOf(values);
  return Number(to) < Number(from) ? t("problem.backwards") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  rows: formRows(PROPERTIES, { from: { icon: "step-backward" }, to: { icon: "step-forward", problem: backwards } }),
  label: ({ values, t }) => `${t("label.palette")} ${rangeOf(values).from}–${rangeOf(values).to}`,
};
