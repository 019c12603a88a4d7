import { isBlank } from "../../../lib/input/quantity";
import { Form, problemOf } from "./form";
import { LostReferences } from "./lost-references";
import type { Context, FormRow, NodeSpec, SavedProperty, Translate } from "./spec";
import { asText } from "./values";

/** Node-RED draws dark text and a white icon on these in every theme. */
const COLORS = { pump: "#8fc1e3", probe: "#8fd0bb", heater: "#f2b880", tool: "#c0b8e0", stop: "#f09a9a" };

/** What the definitions of all types share in one editor. */
export interface EditorState {
  /** By node id. */
  openForms: Map<string, Form>;
  lostReferences: LostReferences;
}

export function translator(type: string): Translate {
  return (key, parameters) => {
    const text = RED._(key, { ...parameters, ns: RED.nodes.getType(type).set.id });
    if (text === key) console.error(`${type} has no text for the key ${key}.`);
    return text;
  };
}

/** Node-RED reads `value` as it creates a node, so a getter can look at the flows. `nodeDefaults` in settings.js sets it. */
function defaultsEntry(property: SavedProperty, validate: unknown): object {
  let overridden: unknown;
  return {
    ...(property.type && { type: property.type, filter: (config: EditorNode) => property.filter?.(config) }),
    validate,
    get value(): unknown {
      return overridden ?? property.initial();
    },
    set value(value: unknown) {
      overridden = value;
    },
  };
}

function defaultsOf(row: FormRow, t: Translate, { openForms, lostReferences }: EditorState): [string, object][] {
  // Node-RED accepts a text as the reason only from a validator with two parameters.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  function validate(this: EditorNode, _value: unknown, _options: unknown): boolean | string {
    lostReferences.note(this, row);
    const form = openForms.get(this.id);
    const problem = problemOf(row, form?.context() ?? { values: this, t });
    // An open form shows the reason itself, as text; Node-RED's tooltip there would take it for markup.
    if (problem === undefined || form) return problem === undefined;
    return t("problem.within", { place: t(`field.${row.name}`), problem });
  }
  return Object.entries(row.properties).map(([name, property]) => [
    name,
    defaultsEntry(property, name === row.name ? validate : () => true),
  ]);
}

function paletteEntry(type: string, { palette, outputLabel }: NodeSpec, t: Translate): object {
  if (!palette) return { category: "config" };
  return {
    category: "liquid handling",
    color: COLORS[palette.family],
    icon: `${type}.svg`,
    inputs: palette.inputs ?? 1,
    outputs: palette.outputs ?? 1,
    outputLabels(this: EditorNode, index: number) {
      return outputLabel ? outputLabel({ values: this, t }, index) : t(`output.${index + 1}`);
    },
    labelStyle(this: EditorNode) {
      return isBlank(this.name) ? "" : "node_label_italic";
    },
  };
}

export function newEditorState(): EditorState {
  return { openForms: new Map(), lostReferences: new LostReferences() };
}

/** The second argument of `RED.nodes.registerType`. */
export function definition(type: string, spec: NodeSpec, state: EditorState): Record<string, unknown> {
  const { openForms } = state;
  const t = translator(type);
  function close(this: EditorNode): void {
    openForms.delete(this.id);
  }
  return {
    ...paletteEntry(type, spec, t),
    defaults: Object.fromEntries(spec.rows.flatMap((row) => defaultsOf(row, t, state))),
    paletteLabel: () => t("label.palette"),
    label(this: EditorNode) {
      const context: Context = { values: this, t };
      return isBlank(this.name) ? (spec.label?.(context)?.trim() ?? t("label.palette")) : asText(this.name);
    },
    oneditprepare(this: EditorNode) {
      openForms.set(this.id, new Form(spec, this, t));
    },
    oneditsave(this: EditorNode) {
      openForms.get(this.id)?.save();
      close.call(this);
      // Node-RED adds a new config node only if it counts as changed.
      return !RED.nodes.node(this.id);
    },
    oneditcancel: close,
    oneditdelete: close,
  };
}
