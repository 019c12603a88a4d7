import { isBlank, readBoolean } from "../../../lib/input/quantity";
import type { NumberSchema } from "../../../lib/protocol/schema";
import type { ChoiceProperty, FlagProperty, ListProperty, NumberProperty, TextProperty } from "../properties/table";
import { schemaProblem } from "./schema-check";
import { schemaInput } from "./schema-input";
import type { Context, Control, FormRow, OpenForm, RowOptions } from "./spec";
import { asText, attempt, holdsEnv, isOn, optionOf, textOr } from "./values";
import { button, setChoices, suggest } from "./widgets";

// The form's row for each plain type of property.

type Check = (saved: unknown, context: Context) => string | undefined;

/** What all rows have in common. The row's own check of its value comes before the one in its options. */
export function baseRow(
  name: string,
  property: { type: string; default?: unknown; preset?: unknown },
  options: RowOptions,
  check: Check,
): Omit<FormRow, "markup" | "attach"> {
  return {
    ...options,
    name,
    default: property.default,
    properties: { [name]: { initial: () => property.preset ?? property.default ?? "" } },
    problem: (context) =>
      holdsEnv(context.values[name]) ? undefined : (check(context.values[name], context) ?? options.problem?.(context)),
  };
}

function reader(form: OpenForm, name: string): Control {
  return { read: () => ({ [name]: form.input(name).val() }) };
}

function textInput(id: string, property: TextProperty | NumberProperty, { placeholder }: RowOptions): string {
  const ghost = placeholder ? `data-i18n="[placeholder]${placeholder}"` : `placeholder="${property.default ?? ""}"`;
  return `<input type="text" id="${id}" ${ghost}>`;
}

export function textRow(name: string, property: TextProperty, options: RowOptions): FormRow {
  const empty = options.choices ? "problem.choose" : "problem.empty";
  const check: Check = (saved, { t }) => (property.required && isBlank(saved) ? t(empty) : undefined);
  return {
    ...baseRow(name, property, options, check),
    markup: (id) => (options.choices ? `<select id="${id}"></select>` : textInput(id, property, options)),
    attach(form) {
      const refresh = (context: Context): void => {
        if (options.choices) setChoices(form.input(name), options.choices(context), textOr(context.values[name], ""));
      };
      refresh(form.context());
      return { ...reader(form, name), refresh };
    },
  };
}

/** Forms show a difference of temperatures in °C, which people know better than K. */
function numberSchema({ type, min, max, unit }: NumberProperty): NumberSchema {
  const units = unit === "K" ? { unit: "°C", difference: true } : { unit };
  return { type: "number", min, max, step: type === "whole" ? 1 : undefined, ...units };
}

export function numberRow(name: string, property: NumberProperty, options: RowOptions): FormRow {
  const schema = { ...numberSchema(property), ...(options.unit && { unit: options.unit }) };
  const check: Check = (saved, context) =>
    isBlank(saved) && !property.required
      ? undefined
      : schemaProblem({ ...schema, max: options.max?.(context) ?? schema.max }, saved, context.t);
  return {
    ...baseRow(name, property, options, check),
    markup: (id) =>
      `<div class="lh-line">${textInput(id, property, options)}<span class="lh-unit">${schema.unit ?? ""}</span></div>`,
    attach(form) {
      const { usual } = options;
      if (usual) {
        const opener = button("caret-down").attr("aria-label", form.context().t("text.usualValues"));
        suggest(form.input(name), opener, () => usual.map(String).map((value) => ({ value, label: value })));
      }
      return reader(form, name);
    },
  };
}

/** The options' labels are the keys `option.<name>.<option>`. Without a default, `option.<name>.msg` is offered too. */
export function choiceRow(name: string, property: ChoiceProperty, options: RowOptions): FormRow {
  const offered = property.default === undefined ? ["", ...property.options] : property.options;
  const chosen = (saved: unknown): string | undefined =>
    isBlank(saved) ? (property.default ?? "") : optionOf(saved, property.options);
  const check: Check = (saved, { t }) => (chosen(saved) === undefined ? t("problem.choose") : undefined);
  const markup = offered.map(
    (value) => `<option value="${value}" data-i18n="option.${name}.${value || "msg"}"></option>`,
  );
  return {
    ...baseRow(name, property, options, check),
    markup: (id) => `<select id="${id}">${markup.join("")}</select>`,
    attach(form) {
      const saved = form.context().values[name];
      if (chosen(saved) === undefined) form.input(name).prepend(new Option(asText(saved)));
      form.input(name).val(chosen(saved) ?? asText(saved));
      return reader(form, name);
    },
  };
}

export function flagRow(name: string, property: FlagProperty, options: RowOptions): FormRow {
  const isFlag = (saved: unknown): boolean => isBlank(saved) || attempt(() => readBoolean(saved, "")) !== undefined;
  return {
    ...baseRow(name, property, options, (saved, { t }) => (isFlag(saved) ? undefined : t("problem.boolean"))),
    markup: (id) =>
      `<label class="lh-flag"><input type="checkbox" id="${id}"><span data-i18n="field.${name}"></span></label>`,
    attach(form) {
      const saved = form.context().values[name];
      const checked = isBlank(saved) ? property.default : isOn(saved);
      const box = form.input(name).prop({ checked, indeterminate: !isFlag(saved) });
      return { read: () => ({ [name]: box.prop("indeterminate") ? saved : box.is(":checked") }) };
    },
  };
}

/** A table with buttons to add and remove rows. Its columns are labelled by the keys `column.<name>.<column>`. */
export function listRow(name: string, property: ListProperty, options: RowOptions): FormRow {
  const check: Check = (saved, { t }) => {
    if (isBlank(saved) || asText(saved) === "[]") return property.required && t("problem.empty");
    return schemaProblem(property, saved, t);
  };
  return {
    ...baseRow(name, property, options, check),
    properties: { [name]: { initial: () => [] } },
    markup: () => "",
    attach(form, element) {
      const { values, t } = form.context();
      const list = schemaInput(property, values[name], { t, nameOf: (column) => t(`column.${name}.${column}`) });
      element.find(".lh-control").append(list.element);
      return { read: () => ({ [name]: list.read() ?? [] }) };
    },
  };
}
