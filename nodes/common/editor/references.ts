import { isBlank } from "../../../lib/input/quantity";
import { NONE_CHOSEN as NONE } from "../properties/read";
import type { ReferenceProperty } from "../properties/table";
import { configNode, modelOf, otherConfigs, runs } from "./devices";
import { baseRow } from "./rows";
import type { Context, FormRow, RowOptions } from "./spec";

/**
 * Node-RED rebuilds the list when a config node's form closes. If that node was deleted or does not belong in the
 * list, the browser would choose the first one, and a dose would go to a pump that nobody chose.
 */
function neverGuess(select: JQuery): void {
  let first = select.children()[0];
  select.on("change", () => {
    if (select.children()[0] === first) return;
    first = select.children()[0];
    if (select.children("[selected]").length === 0) select.val(NONE).trigger("change");
  });
}

/** Names a config node. Node-RED turns the input into a list with buttons to edit and add. */
export function referenceRow(name: string, property: ReferenceProperty, options: RowOptions): FormRow {
  const { to: type, needs, preset } = property;
  const empty = options.placeholder;
  const filter = (config: EditorNode): boolean => !needs || (modelOf(config)?.capabilities.includes(needs) ?? true);
  const check = (id: unknown, { values, t }: Context): string | undefined => {
    if (isBlank(id) || id === NONE) return undefined;
    const config = configNode(id);
    if (config?.type !== type) return t("problem.missingConfig");
    if (!filter(config)) return t("problem.wrongKind");
    if (!runs(config) && runs(values)) return t("problem.disabledConfig");
    return config.valid === false ? t("problem.badConfig") : undefined;
  };
  const onlySuitable = (): string => {
    const inReach = otherConfigs({}, type).filter(({ z }) => !z || z === RED.workspaces.active());
    const [first, second] = inReach.filter(filter);
    return first && !second && (!needs || modelOf(first)) ? first.id : "";
  };
  return {
    ...baseRow(name, property, options, check),
    properties: { [name]: { initial: preset ? onlySuitable : () => "", type, filter } },
    markup: (id) => `<input type="text" id="${id}" style="width: 100%">`,
    attach(form) {
      const select = form.input(name);
      neverGuess(select);
      return {
        // Null where the list lacks the saved node.
        read: () => ({ [name]: select.val() === NONE ? "" : select.val() }),
        refresh({ t }) {
          // Alone in the list, this option invites the user to add the first node.
          if (empty && select.children().length > 1) select.children(`[value="${NONE}"]`).text(t(empty));
        },
      };
    },
  };
}

/** For two references of which a node has exactly one: choosing this one empties the other. */
export function excludes(other: string): (row: FormRow) => FormRow {
  return (row) => ({
    ...row,
    attach(form, element) {
      const control = row.attach(form, element);
      let chosen = form.input(row.name).val();
      form.input(row.name).on("change", (event) => {
        const before = chosen;
        chosen = $(event.target).val();
        if (chosen !== before && chosen !== NONE) form.set({ [other]: NONE });
      });
      return control;
    },
  });
}
