import type { Schema } from "../../../lib/protocol/schema";
import type { Choice } from "./widgets";

/** A node's properties, saved or as they stand in its open form. */
export type Values = Readonly<Record<string, unknown>>;

/** Looks a key up in the node's catalogue. The result is text, never markup. */
export type Translate = (key: string, parameters?: Record<string, unknown>) => string;

export interface Context {
  /** With the node's `id` and `type`. */
  values: Values;
  t: Translate;
}

/** Becomes an entry of Node-RED's `defaults`. A deploy drops each property that has none. */
export interface SavedProperty {
  /** What a new node starts with. */
  initial(): unknown;
  /** The type of the config node that it names. */
  type?: string;
  filter?(config: EditorNode): boolean;
}

export interface OpenForm {
  context(): Context;
  input(property: string): JQuery;
  /** Fills inputs in as the user would. */
  set(values: Record<string, string | number>): void;
}

/** A row at work in an open form. */
export interface Control {
  read?(): Values;
  /** Called whenever anything in the form may have changed. */
  refresh?(context: Context): void;
}

interface Appearance {
  /** Of Font Awesome 4, without the prefix. A row without one has no label on its left. */
  icon?: string;
  /** Folded away under "More options", unless it holds something other than its default. */
  rare?: true;
  /** A row that does not apply is hidden, unless it holds a bad value: the runtime may still refuse that. */
  shown?(context: Context): boolean;
  /** A key of the catalogue, or what gives the text. */
  hint?: string | ((context: Context) => string | undefined);
  problem?(context: Context): string | undefined;
}

/** What a form adds to a property's entry in the table. */
export interface RowOptions extends Appearance {
  /** A key of the catalogue, shown in an empty input or list. By default an input shows the property's default. */
  placeholder?: string;
  /** For a number: a lower limit than the table's, where other rows set one. */
  max?(context: Context): number | undefined;
  /** For a number that is read without a unit: the one to show. */
  unit?: string;
  /** For a number: the usual values, offered in a list. */
  usual?: readonly number[];
  /** For a text: makes it one of a list that depends on other rows or on the runtime's tables. */
  choices?(context: Context): Choice[];
  /** For a typed input: what the value must be, where that is known. */
  schema?(context: Context): Schema | undefined;
  /** Changes the row that was built, for what the other options cannot say. */
  adapt?(row: FormRow): FormRow;
}

/** One row of a form. Its label is the key `field.<name>`. */
export interface FormRow extends Appearance {
  name: string;
  properties: Record<string, SavedProperty>;
  /** The property's default, where it has one. */
  default?: unknown;
  markup(id: string): string;
  attach(form: OpenForm, element: JQuery): Control;
}

/** What a node's editor.ts exports. The build and the browser make the template and the definition from it. */
export interface NodeSpec {
  /** For outputs that the user defines. */
  outputLabel?: (context: Context, index: number) => string | undefined;
  /** A config node has none. Output n is labelled by the key `output.<n>`. */
  palette?: { family: "pump" | "probe" | "heater" | "tool" | "stop"; inputs?: 0; outputs?: number };
  rows: FormRow[];
  /** Says what a node without a name does; by default its name in the palette. */
  label?(context: Context): string | undefined;
}

export function inputId(spec: NodeSpec, property: string): string {
  return `${spec.palette ? "node-input" : "node-config-input"}-${property}`;
}
