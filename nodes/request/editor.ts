import { isBlank } from "../../lib/input/quantity";
import { formRows } from "../common/editor/form-rows";
import type { Context, FormRow, NodeSpec } from "../common/editor/spec";
import { attempt, valueOf } from "../common/editor/values";
import { checkActions, type RemoteAction } from "./actions";
import { PROPERTIES } from "./properties";

const FIRST_ACTIONS: RemoteAction[] = [{ name: "home" }, { name: "dose", field: "volume" }, { name: "stop" }];

/** Node-RED's map of old outputs to new ones: -1 for one that is gone, and any key but a number for one that is added. */
function outputMap(before: HTMLElement[], now: HTMLElement[]): string {
  const kept = before.map((item, index) => [index, now.indexOf(item)]);
  const added = now.flatMap((item, index) => (before.includes(item) ? [] : [[`added ${index}`, index]]));
  return JSON.stringify(Object.fromEntries([...kept, ...added]));
}

/** Gives each row an output. A wire stays with its row when another is removed, so that a dose never becomes a home. */
const withOutputs = (row: FormRow): FormRow => ({
  ...row,
  properties: { actions: { initial: () => structuredClone(FIRST_ACTIONS) } },
  attach(form, element) {
    const control = row.attach(form, element);
    const isFilled = (item: HTMLElement): boolean =>
      [...item.querySelectorAll("input")].some(({ value }) => !isBlank(value));
    const before = element.find(".lh-item").toArray();
    // Beside the form, which hides its own inputs from Node-RED when it saves.
    const map = $('<input type="hidden" id="node-input-outputs">').insertAfter(element.closest(".lh-form"));
    return {
      ...control,
      refresh: () => void map.val(outputMap(before, element.find(".lh-item").toArray().filter(isFilled))),
    };
  },
});

function actionsOf({ values }: Context): RemoteAction[] {
  return (valueOf(PROPERTIES, "actions", values) ?? []) as RemoteAction[];
}

const outputLabels = { outputLabel: (context: Context, index: number) => actionsOf(context)[index]?.name };

export const spec: NodeSpec = {
  palette: { family: "tool", outputs: FIRST_ACTIONS.length },
  rows: formRows(PROPERTIES, {
    actions: {
      icon: "list",
      hint: "hint.actions",
      problem: (context) => (attempt(() => checkActions(actionsOf(context))) ? undefined : context.t("problem.names")),
      adapt: withOutputs,
    },
    requireId: { hint: "hint.requireId" },
    outputs: {
      adapt: (row) => ({
        ...row,
        properties: { outputs: { initial: () => FIRST_ACTIONS.length } },
        shown: () => false,
        markup: () => "",
        attach: () => ({}),
      }),
    },
  }),
  ...outputLabels,
};
