/** A node's properties, saved or as they stand in its open form. */
export type Values = Readonly<Record<string, unknown>>;

/** Looks a key up in the node's catalogue. The result is text, never markup. */
export type Translate = (key: string, parameters?: Record<string, unknown>) => string;

export interface Context {
  /** With the node's `id` and `type`. */
  values: Values;
  t: Translate;
}

/** An entry of Node-RED's `defaults`. */
export interface Property {
  value: unknown;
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

/** A field at work in an open form. */
export interface Control {
  read?(): Values;
  /** Called whenever anything in the form may have changed. */
  refresh?(context: Context): void;
}

export interface FieldOptions {
  /** A field that does not apply is hidden, unless it holds a bad value: the runtime may still refuse that. */
  shown?(context: Context): boolean;
  /** A key of the catalogue, or what gives the text. */
  hint?: string | ((context: Context) => string | undefined);
  problem?(context: Context): string | undefined;
}

/** One row of a form. Its label is the key `field.<name>`. */
export interface Field extends FieldOptions {
  name: string;
  /** Of Font Awesome 4, without the prefix. A row without one has no label on its left. */
  icon?: string;
  properties: Record<string, Property>;
  markup(id: string): string;
  attach(form: OpenForm, row: JQuery): Control;
}

/** What a node's editor.ts exports. The build and the browser make the template and the definition from it. */
export interface NodeSpec {
  /** A config node has none. */
  palette?: { family: "pump" | "probe" | "heater" | "tool" | "stop"; inputs?: 0; outputs?: 2 };
  fields: Field[];
  /** Says what a node without a name does; by default its name in the palette. */
  label?(context: Context): string | undefined;
}

export function inputId(spec: NodeSpec, property: string): string {
  return `${spec.palette ? "node-input" : "node-config-input"}-${property}`;
}
