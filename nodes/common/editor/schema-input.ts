import { isBlank, readBoolean, readList, readObject } from "../../../lib/input/quantity";
import type { NumberSchema, Schema } from "../../../lib/protocol/schema";
import { numberOf, rangeOf } from "./schema-check";
import type { Translate } from "./spec";
import { asText, attempt, optionOf } from "./values";
import { button } from "./widgets";

/** The inputs for a value of any schema. */
export interface SchemaInput {
  element: JQuery;
  /** Undefined while all is empty. What does not fit is given as typed, for `schemaProblem` to name. */
  read(): unknown;
}

export interface Wording {
  t: Translate;
  /** The label of a record's field. */
  nameOf(field: string): string;
}

type Of<Type> = Extract<Schema, { type: Type }>;

function textInput(value: unknown, schema: NumberSchema | undefined, { t }: Wording): SchemaInput {
  const input = $('<input type="text">').val(asText(value));
  const range = schema && $('<span class="lh-unit">').text(rangeOf(schema, t));
  return {
    element: $('<div class="lh-line">').append(input, range ?? []),
    read() {
      // The number 1.125 is plain, but as a text it would be ambiguous.
      const given = input.val() === asText(value) ? value : input.val();
      return isBlank(given) ? undefined : ((schema && numberOf(schema, given)) ?? given);
    },
  };
}

function selectInput(value: unknown, options: [value: unknown, label: string][]): SchemaInput {
  const select = $("<select>").append(new Option(""), ...options.map(([, label]) => new Option(label)));
  select.prop("selectedIndex", options.findIndex(([option]) => option === value) + 1);
  return { element: select, read: () => options[Number(select.prop("selectedIndex")) - 1]?.[0] };
}

function recordInput(schema: Of<"record">, value: unknown, wording: Wording): SchemaInput {
  const record = attempt(() => readObject(value, "")) ?? {};
  const element = $('<div class="lh-record">');
  const inputs = Object.entries(schema.fields).map(([name, field]) => {
    const input = schemaInput(field, record[name], wording);
    const label = wording.nameOf(name);
    if (field.type !== "list") input.element.find("input").addBack("select").attr("aria-label", label);
    element.append($('<span class="lh-name">').text(label), input.element.attr("data-name", name));
    return [name, input] as const;
  });
  return {
    element,
    read() {
      const filled = inputs.map(([name, input]) => [name, input.read()] as const).filter(([, v]) => v !== undefined);
      if (filled.length === 0) return undefined;
      // Once the record has anything in it, a list without rows is an empty list.
      const lists = Object.keys(schema.fields).filter((name) => schema.fields[name]?.type === "list");
      const missing = lists.filter((name) => !filled.some(([other]) => other === name)).map((name) => [name, []]);
      return Object.fromEntries([...filled, ...missing]) as unknown;
    },
  };
}

function listInput(schema: Of<"list">, value: unknown, wording: Wording): SchemaInput {
  const rows = new Set<SchemaInput>();
  const add = button("plus", wording.t("text.addRow"));
  const element = $('<div class="lh-list">').append(add);
  if (schema.item.type === "record") {
    const headings = Object.entries(schema.item.fields).map(([name, field]) => {
      const unit = field.type === "number" && field.unit ? ` (${field.unit})` : "";
      return $("<span>").text(wording.nameOf(name) + unit);
    });
    element.prepend($('<div class="lh-headings">').append(headings));
  }
  const limit = (): void => void add.prop("disabled", rows.size >= schema.maxItems);
  const addRow = (item?: unknown): void => {
    const input = schemaInput(schema.item, item, wording);
    const remove = button("times").attr("aria-label", wording.t("text.removeRow"));
    const row = $('<div class="lh-item">').append(input.element, remove).insertBefore(add);
    rows.add(input);
    limit();
    remove.on("click", () => {
      rows.delete(input);
      row.remove();
      limit();
      element.trigger("change");
    });
  };
  add.on("click", () => addRow());
  for (const item of attempt(() => readList(value, "")) ?? []) addRow(item);
  return {
    element,
    read() {
      const items = [...rows].map((row) => row.read()).filter((item) => item !== undefined);
      return items.length > 0 ? items : undefined;
    },
  };
}

export function schemaInput(schema: Schema, value: unknown, wording: Wording): SchemaInput {
  switch (schema.type) {
    case "number":
      return textInput(value, schema, wording);
    case "text":
      return textInput(value, undefined, wording);
    case "boolean": {
      const chosen = attempt(() => readBoolean(value, ""));
      return selectInput(chosen, [
        [true, wording.t("text.on")],
        [false, wording.t("text.off")],
      ]);
    }
    case "choice": {
      const chosen = optionOf(value, schema.options);
      const options = schema.options.map((option): [string, string] => [option, option]);
      return selectInput(chosen, options);
    }
    case "record":
      return recordInput(schema, value, wording);
    case "list":
      return listInput(schema, value, wording);
  }
}
