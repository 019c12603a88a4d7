import { isBlank } from "../../../lib/input/quantity";
import type { DeviceKind } from "../admin/api";
import { configNode, modelOf } from "./devices";
import { checks } from "./fields";
import type { Context, Field, FieldOptions } from "./spec";

/** Node-RED's value for the option that names no config node. */
const NONE = "_ADD_";

interface ReferenceOptions extends FieldOptions {
  /** The key that says what an empty field means. */
  empty?: string;
  /** For devices: the kinds that can do the job; by default all. */
  kinds?: DeviceKind[];
}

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
export function reference(name: string, icon: string, type: string, options: ReferenceOptions = {}): Field {
  const { empty, kinds } = options;
  const filter = (config: EditorNode): boolean => {
    const model = modelOf(config);
    return !kinds || !model || kinds.includes(model.kind);
  };
  const check = (id: unknown, { t }: Context): string | undefined => {
    if (isBlank(id) || id === NONE) return undefined;
    const config = configNode(id);
    if (config?.type !== type) return t("problem.missingConfig");
    if (!filter(config)) return t("problem.wrongKind");
    return config.valid === false ? t("problem.badConfig") : undefined;
  };
  return {
    ...options,
    ...checks(name, check, options),
    name,
    icon,
    properties: { [name]: { value: "", type, filter } },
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

export function device(...kinds: DeviceKind[]): Field {
  return reference("device", "microchip", "lh-device", {
    kinds: kinds.length > 0 ? kinds : undefined,
    empty: "text.deviceFromMessage",
    hint: ({ values, t }) => (isBlank(values.device) ? t("hint.noDevice") : undefined),
  });
}

/** `serialBus` and `canBus`, of which a node has exactly one: choosing either empties the other. */
export function eitherBus(can: FieldOptions = {}): Field[] {
  const exclusive = (field: Field, other: string): Field => ({
    ...field,
    attach(form, row) {
      const control = field.attach(form, row);
      let chosen = form.input(field.name).val();
      form.input(field.name).on("change", (event) => {
        const before = chosen;
        chosen = $(event.target).val();
        if (chosen !== before && chosen !== NONE) form.set({ [other]: NONE });
      });
      return control;
    },
  });
  const problem = ({ values, t }: Context): string | undefined =>
    isBlank(values.serialBus) === isBlank(values.canBus) ? t("problem.oneBus") : undefined;
  return [
    exclusive(reference("serialBus", "exchange", "lh-serial-bus", { problem }), "canBus"),
    exclusive(reference("canBus", "sitemap", "lh-can-bus", can), "serialBus"),
  ];
}
