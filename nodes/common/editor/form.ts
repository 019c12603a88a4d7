import { isBlank } from "../../../lib/input/quantity";
import { type Context, type Control, type Field, inputId, type NodeSpec, type OpenForm, type Translate } from "./spec";
import { same } from "./values";

export function problemOf(field: Field, context: Context): string | undefined {
  const isUnused = field.shown?.(context) === false && isBlank(context.values[field.name]);
  return isUnused ? undefined : field.problem?.(context);
}

interface Row {
  field: Field;
  element: JQuery;
  control: Control;
  /** What the control gave when the form opened. */
  opening: unknown;
}

/**
 * A node's open form. It saves only the fields that the user changed, so a flow written by hand keeps its missing
 * properties, its numbers and its spellings.
 */
export class Form implements OpenForm {
  private readonly root: JQuery;
  private readonly rows: Row[] = [];
  private refreshing = false;

  constructor(
    private readonly spec: NodeSpec,
    private readonly node: EditorNode,
    private readonly t: Translate,
  ) {
    this.root = $(`#${inputId(spec, "name")}`).closest(".lh-form");
    for (const field of spec.fields) {
      const element = this.root.children(`[data-field="${field.name}"]`);
      const control = field.attach(this, element);
      this.rows.push({ field, element, control, opening: control.read?.() });
    }
    this.root.on("change input keyup", () => this.refresh());
    this.refresh();
  }

  context(): Context {
    return { values: { ...this.node, ...this.changes() }, t: this.t };
  }

  input(property: string): JQuery {
    return this.root.find(`#${inputId(this.spec, property)}`);
  }

  set(values: Record<string, string | number>): void {
    for (const [property, value] of Object.entries(values)) this.input(property).val(value).trigger("change");
  }

  refresh(): void {
    if (this.refreshing) return;
    this.refreshing = true;
    try {
      for (const row of this.rows) this.refreshRow(row, this.context());
    } finally {
      this.refreshing = false;
    }
  }

  save(): void {
    const changes = this.changes();
    for (const [name, { type }] of this.spec.fields.flatMap(({ properties }) => Object.entries(properties))) {
      // Node-RED saves a changed reference itself, since it also counts each config node's users.
      if (name in changes && type) continue;
      if (name in changes) this.node[name] = changes[name];
      // Next it copies every input that it finds by id into the node.
      this.input(name).removeAttr("id");
    }
  }

  private changes(): Record<string, unknown> {
    const changed = this.rows.map(({ control, opening }) => [control.read?.(), opening] as const);
    return Object.fromEntries(
      changed.flatMap(([now, opening]) => (same(now, opening) ? [] : Object.entries(now ?? {}))),
    );
  }

  private refreshRow({ field, element, control }: Row, context: Context): void {
    control.refresh?.(context);
    const problem = problemOf(field, context);
    const hint = typeof field.hint === "string" ? this.t(field.hint) : field.hint?.(context);
    const isNeeded = field.shown?.(context) !== false || problem !== undefined;
    element.toggleClass("lh-hidden", !isNeeded && element.has(":focus").length === 0);
    element.children(".lh-problem").text(problem ?? "");
    element.children(".lh-hint").text(problem === undefined ? (hint ?? "") : "");
    const input = this.input(field.name);
    input.add(input.next(".red-ui-typedInput-container")).toggleClass("input-error", problem !== undefined);
  }
}
