import { isBlank } from "../../../lib/input/quantity";
import {
  type Context,
  type Control,
  type FormRow,
  inputId,
  type NodeSpec,
  type OpenForm,
  type Translate,
  type Values,
} from "./spec";
import { asText, same } from "./values";

export function problemOf(row: FormRow, context: Context): string | undefined {
  const isUnused = row.shown?.(context) === false && isBlank(context.values[row.name]);
  return isUnused ? undefined : row.problem?.(context);
}

/** A hand-written spelling of the default, such as "0 ms", counts as another value, which does no harm. */
function differsFromDefault(row: FormRow, { values }: Context): boolean {
  return !isBlank(values[row.name]) && asText(values[row.name]) !== asText(row.default);
}

interface OpenRow {
  row: FormRow;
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
  private readonly rows: OpenRow[] = [];
  private refreshing = false;

  constructor(
    private readonly spec: NodeSpec,
    private readonly node: EditorNode,
    private readonly t: Translate,
  ) {
    this.root = $(`#${inputId(spec, "name")}`).closest(".lh-form");
    for (const row of spec.rows) {
      const element = this.root.find(`[data-field="${row.name}"]`);
      const control = row.attach(this, element);
      this.rows.push({ row, element, control, opening: control.read?.() });
    }
    this.root.on("change input keyup", () => this.refresh());
    this.refresh();
    if (spec.rows.some((row) => row.rare && differsFromDefault(row, this.context()))) this.unfold();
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
      for (const openRow of this.rows) this.refreshRow(openRow, this.context());
      const more = this.root.children(".lh-more");
      more.toggle(more.children(".lh-row:not(.lh-hidden)").length > 0);
    } finally {
      this.refreshing = false;
    }
  }

  save(): void {
    const changes: Values = { ...this.changes(), ...this.unusedPresets() };
    for (const [name, { type }] of this.spec.rows.flatMap(({ properties }) => Object.entries(properties))) {
      // Node-RED saves a changed reference itself, since it also counts each config node's users.
      if (name in changes && type) continue;
      if (name in changes) this.node[name] = changes[name];
      // Next it copies every input that it finds by id into the node.
      this.input(name).removeAttr("id");
    }
  }

  /** A new config node keeps no preset of a row that does not apply to it, such as a heater's in a pump. */
  private unusedPresets(): Values {
    if (RED.nodes.node(this.node.id)) return {};
    const context = this.context();
    const unused = this.spec.rows.filter((row) => row.shown?.(context) === false && row.default !== undefined);
    const untouched = unused.filter(({ name, properties }) => context.values[name] === properties[name]?.initial());
    return Object.fromEntries(untouched.map((row) => [row.name, row.default]));
  }

  private unfold(): void {
    this.root.children(".lh-more").prop("open", true);
  }

  private changes(): Record<string, unknown> {
    const changed = this.rows.map(({ control, opening }) => [control.read?.(), opening] as const);
    return Object.fromEntries(
      changed.flatMap(([now, opening]) => (same(now, opening) ? [] : Object.entries(now ?? {}))),
    );
  }

  private refreshRow({ row, element, control }: OpenRow, context: Context): void {
    control.refresh?.(context);
    const problem = problemOf(row, context);
    const hint = typeof row.hint === "string" ? this.t(row.hint) : row.hint?.(context);
    const isNeeded = row.shown?.(context) !== false || problem !== undefined;
    element.toggleClass("lh-hidden", !isNeeded && element.has(":focus").length === 0);
    if (row.rare && problem !== undefined) this.unfold();
    element.children(".lh-problem").text(problem ?? "");
    element.children(".lh-hint").text(problem === undefined ? (hint ?? "") : "");
    const input = this.input(row.name);
    input.add(input.next(".red-ui-typedInput-container")).toggleClass("input-error", problem !== undefined);
  }
}
