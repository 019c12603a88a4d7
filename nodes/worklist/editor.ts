import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec, RowOptions } from "../common/editor/spec";
import { isOn, valueOf } from "../common/editor/values";
import { mayBeOn, roomProblem, TECHNIQUE_ROWS } from "../transfer/editor/technique-rows";
import { PROPERTIES } from "./properties";

const actionOf = ({ values }: Context): string | undefined => valueOf(PROPERTIES, "action", values);

/** Pause, resume and cancel act on the pump's run, which keeps the settings that it began with. */
const readsList = (context: Context): boolean => !["pause", "resume", "cancel"].includes(actionOf(context) ?? "");

function whereListIsRead(rows: Record<string, RowOptions>): Record<string, RowOptions> {
  const narrowed = (row: RowOptions): RowOptions => ({
    ...row,
    shown: (context) => readsList(context) && row.shown?.(context) !== false,
  });
  return Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, narrowed(row)]));
}

function excessProblem(context: Context): string | undefined {
  const { values, t } = context;
  const excess = isOn(values.multiDispense) ? valueOf(PROPERTIES, "excess", values) : 0;
  if (!excess || !readsList(context)) return undefined;
  return mayBeOn(values.handOff) ? roomProblem(context, excess) : t("problem.excessNeedsHandOff");
}

const COLUMN: RowOptions = { icon: "columns", rare: true, placeholder: "text.fromFile" };

export const spec: NodeSpec = {
  palette: { family: "pump", outputs: 3 },
  rows: formRows(PROPERTIES, {
    action: { icon: "play", hint: (context) => context.t(`hint.action.${actionOf(context) ?? "msg"}`) },
    ...whereListIsRead({
      volumeColumn: { ...COLUMN, hint: "hint.column" },
      fromColumn: COLUMN,
      toColumn: COLUMN,
      unit: { icon: "balance-scale", rare: true },
      sheet: { icon: "file-excel-o", rare: true, hint: "hint.sheet" },
      rounding: { icon: "percent", rare: true, unit: "%", hint: "hint.rounding" },
      multiDispense: {
        problem: ({ values, t }) =>
          isOn(values.multiDispense) && valueOf(PROPERTIES, "mixCycles", values) ? t("problem.noMix") : undefined,
      },
      excess: {
        icon: "plus",
        shown: ({ values }) => mayBeOn(values.multiDispense),
        hint: "hint.excess",
        problem: excessProblem,
      },
      liquid: {},
      probe: {},
      ...TECHNIQUE_ROWS,
    }),
  }),
  label: (context) => context.t(`label.${actionOf(context) ?? "palette"}`),
};
