import { isBlank, readBoolean } from "../../../lib/input/quantity";
import type { NumberSchema } from "../../../lib/protocol/schema";
import { misfit } from "./schema-check";
import type { Context, Control, Field, FieldOptions, OpenForm } from "./spec";
import { asText, attempt, isEnv, isOn, optionOf, textOr } from "./values";
import { button, type Choice, setChoices, suggest } from "./widgets";

/** The field's own check of its value, then the caller's. */
export function checks(
  name: string,
  own: (value: unknown, context: Context) => string | undefined,
  options: FieldOptions,
): Pick<Field, "problem"> {
  return {
    problem: (context) =>
      isEnv(context.values[name]) ? undefined : (own(context.values[name], context) ?? options.problem?.(context)),
  };
}

function reader(form: OpenForm, name: string): Control {
  return { read: () => ({ [name]: form.input(name).val() }) };
}

interface TextOptions extends FieldOptions {
  /** What an empty field means. */
  value?: string | number;
  /** A key of the catalogue; by default the value is shown. */
  placeholder?: string;
  required?: true;
}

export function text(name: string, icon: string, options: TextOptions = {}): Field {
  const { value = "", placeholder, required } = options;
  const ghost = placeholder ? `data-i18n="[placeholder]${placeholder}"` : `placeholder="${value}"`;
  return {
    ...options,
    ...checks(name, (saved, { t }) => (required && isBlank(saved) ? t("problem.empty") : undefined), options),
    name,
    icon,
    properties: { [name]: { value } },
    markup: (id) => `<input type="text" id="${id}" ${ghost}>`,
    attach: (form) => reader(form, name),
  };
}

export const NAME = text("name", "tag");

interface NumberOptions extends TextOptions, Omit<NumberSchema, "type" | "max"> {
  max?: number | ((context: Context) => number | undefined);
  /** Usual values, offered in a list. */
  usual?: readonly number[];
}

export function number(name: string, icon: string, options: NumberOptions): Field {
  const { min, max, step, unit, difference, usual, required } = options;
  const field = text(name, icon, options);
  const check = (saved: unknown, context: Context): string | undefined => {
    if (isBlank(saved) && !required) return undefined;
    const limit = (typeof max === "function" ? max(context) : max) ?? Infinity;
    return misfit({ type: "number", min, max: limit, step, unit, difference }, saved, context.t);
  };
  return {
    ...field,
    ...checks(name, check, options),
    markup: (id) => `<div class="lh-line">${field.markup(id)}<span class="lh-unit">${unit ?? ""}</span></div>`,
    attach(form) {
      if (usual) {
        const opener = button("caret-down").attr("aria-label", form.context().t("text.usualValues"));
        suggest(form.input(name), opener, () => usual.map(String).map((value) => ({ value, label: value })));
      }
      return reader(form, name);
    },
  };
}

/** One of a fixed list, by default the first. The options' labels are the keys `option.<name>.<option>`. */
export function choice(name: string, icon: string, values: readonly string[], options: FieldOptions = {}): Field {
  const check = (saved: unknown, { t }: Context): string | undefined =>
    optionOf(saved, values) === undefined ? t("problem.choose") : undefined;
  const markup = values.map(
    (value) => `<option value="${value}" data-i18n="option.${name}.${value || "msg"}"></option>`,
  );
  return {
    ...options,
    ...checks(name, check, options),
    name,
    icon,
    properties: { [name]: { value: values[0] } },
    markup: (id) => `<select id="${id}">${markup.join("")}</select>`,
    attach(form) {
      const saved = form.context().values[name];
      const option = optionOf(saved, values);
      if (option === undefined) form.input(name).prepend(new Option(asText(saved)));
      form.input(name).val(option ?? asText(saved));
      return reader(form, name);
    },
  };
}

/** One of a list that depends on the other fields or on the runtime's tables; by default none. */
export function lookup(name: string, icon: string, list: (context: Context) => Choice[], options: FieldOptions): Field {
  return {
    ...options,
    ...checks(name, () => undefined, options),
    name,
    icon,
    properties: { [name]: { value: "" } },
    markup: (id) => `<select id="${id}"></select>`,
    attach(form) {
      const refresh = (context: Context): void =>
        setChoices(form.input(name), list(context), textOr(context.values[name], ""));
      refresh(form.context());
      return { ...reader(form, name), refresh };
    },
  };
}

/** A checkbox, by default off. */
export function flag(name: string, options: FieldOptions = {}): Field {
  const isFlag = (saved: unknown): boolean => isBlank(saved) || attempt(() => readBoolean(saved, "")) !== undefined;
  return {
    ...options,
    ...checks(name, (saved, { t }) => (isFlag(saved) ? undefined : t("problem.boolean")), options),
    name,
    properties: { [name]: { value: false } },
    markup: (id) =>
      `<label class="lh-flag"><input type="checkbox" id="${id}"><span data-i18n="field.${name}"></span></label>`,
    attach(form) {
      const saved = form.context().values[name];
      const box = form.input(name).prop({ checked: isOn(saved), indeterminate: !isFlag(saved) });
      return { read: () => ({ [name]: box.prop("indeterminate") ? saved : box.is(":checked") }) };
    },
  };
}

export function allowRetained(options: FieldOptions = {}): Field {
  return flag("allowRetained", {
    ...options,
    hint: ({ values, t }) => (isOn(values.allowRetained) ? t("hint.allowRetained") : undefined),
  });
}

/** The message property that takes a reading. */
export function output(options: FieldOptions = {}): Field {
  const problem = ({ values, t }: Context): string | undefined =>
    RED.utils.validateTypedProperty(textOr(values.output, "payload"), "msg") === true
      ? undefined
      : t("problem.property");
  return {
    ...text("output", "sign-out", { ...options, value: "payload", problem }),
    attach(form) {
      const input = form.input("output").val(textOr(form.context().values.output, "payload"));
      input.typedInput({ types: ["msg"] });
      return { read: () => ({ output: input.typedInput("value") }) };
    },
  };
}
