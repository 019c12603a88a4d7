import { isBlank } from "../../../lib/input/quantity";
import type { Schema } from "../../../lib/protocol/schema";
import { PAYLOAD } from "../properties/read";
import { INPUT_TYPES, type TypedProperty } from "../properties/table";
import { baseRow } from "./rows";
import { schemaProblem, numberOf, rangeOf, wordOf } from "./schema-check";
import { schemaInput } from "./schema-input";
import type { Context, Control, FormRow, RowOptions, OpenForm, Values } from "./spec";
import { asText, attempt, isEnv, same, textOr } from "./values";

const OTHER_TYPES = ["str", "json", "flow", "global", "env", "jsonata"];
const TYPES = ["msg", "num", ...OTHER_TYPES];
const DEFAULT = { type: PAYLOAD.type, text: PAYLOAD.source };

interface Typed {
  type: string;
  text: string;
}

function typedOf(values: Values, name: string): Typed {
  const type = textOr(values[`${name}Type`], DEFAULT.type);
  return { type, text: type === DEFAULT.type ? textOr(values[name], DEFAULT.text) : asText(values[name]) };
}

/** The value where the form itself gives it; undefined where a message, context or the environment will. */
export function fixedValue(values: Values, name: string): unknown {
  const { type, text } = typedOf(values, name);
  if (isEnv(text)) return undefined;
  if (type === "json") return attempt((): unknown => JSON.parse(text));
  return ["num", "str", "bool"].includes(type) ? values[name] : undefined;
}

/** For a node's label: "100 µL", "all", "msg.dose", or nothing for the default and for what would be long. */
export function typedLabel({ values, t }: Context, name: string, schema: Schema | undefined): string {
  const { type, text } = typedOf(values, name);
  const value = fixedValue(values, name);
  const word = wordOf(schema, value);
  if (word !== undefined) return t(`word.${word}`, { defaultValue: word });
  const amount = schema?.type === "number" ? numberOf(schema, value) : undefined;
  if (schema?.type === "number" && amount !== undefined) return `${amount} ${schema.unit ?? ""}`.trim();
  if (same({ type, text }, DEFAULT) || type === "jsonata" || typeof value === "object") return "";
  return ["msg", "flow", "global", "env"].includes(type) ? `${type}.${text}` : text;
}

/** Node-RED's typed input, with each of the schema's words, such as `all`, as a type of its own. */
class TypedInput {
  private words: readonly string[] = [];

  constructor(
    private readonly input: JQuery,
    private readonly saved: Typed,
    typeField: JQuery,
  ) {
    input.val(saved.text).typedInput({ types: this.types([]), typeField: typeField.val(saved.type) });
    input.on("typedinputtypechange", () => {
      const { type, text } = this.read();
      if (type === "num" && text === DEFAULT.text) input.typedInput("value", "");
      if (type === DEFAULT.type && text === "") input.typedInput("value", DEFAULT.text);
    });
  }

  read(): Typed {
    const type = this.input.typedInput("type");
    return this.words.includes(type) ? { type: "str", text: type } : { type, text: this.input.typedInput("value") };
  }

  write({ type, text }: Typed): void {
    const isWord = type === "str" && this.words.includes(text);
    this.input.typedInput("type", isWord ? text : type);
    if (!isWord) this.input.typedInput("value", text);
  }

  offer(words: readonly string[], { t }: Context): void {
    if (same(words, this.words)) return;
    const value = this.read();
    this.words = words;
    const extras = words.map((word) => ({
      value: word,
      label: t(`word.${word}`, { defaultValue: word }),
      hasValue: false,
    }));
    this.input.typedInput("types", this.types(extras));
    this.write(value);
  }

  private types(extras: object[]): (string | object)[] {
    const { type } = this.saved;
    const foreign = TYPES.includes(type) ? [] : [{ value: type, label: type }];
    // Node-RED's own number type would mark "0.1 mL", which the runtime reads.
    const number = { value: "num", label: RED._("typedInput.type.num"), icon: "red/images/typedInput/09.svg" };
    return ["msg", number, ...extras, ...OTHER_TYPES, ...foreign];
  }
}

function attach(name: string, options: RowOptions, form: OpenForm, row: JQuery): Control {
  const input = new TypedInput(form.input(name), typedOf(form.context().values, name), form.input(`${name}Type`));
  const read = (): Values => ({ [name]: input.read().text, [`${name}Type`]: input.read().type });
  const parts = row.find(".lh-parts");
  let mirrored: unknown;
  let writing = false;

  /** A value that is more than one number or text also gets inputs of its own, which mirror the typed input. */
  const mirror = (schema: Schema | undefined, { t }: Context): void => {
    if (same(mirrored, [schema, input.read()])) return;
    mirrored = [schema, input.read()];
    parts.empty();
    if (!schema || schema.type === "number" || schema.type === "text") return;
    const inputs = schemaInput(schema, fixedValue(read(), name), { t, nameOf: (field) => field });
    inputs.element.appendTo(parts).on("input change", () => {
      const value = inputs.read();
      const typed =
        value === undefined ? DEFAULT : { type: typeof value === "string" ? "str" : "json", text: asText(value) };
      // Writing refreshes the form at each step, which must not rebuild the inputs that the user is typing in.
      writing = true;
      input.write(typed);
      writing = false;
      mirrored = [schema, input.read()];
    });
  };

  const refresh = (context: Context): void => {
    const schema = options.schema?.(context);
    input.offer((schema?.type === "number" && schema.words) || [], context);
    if (!writing) mirror(schema, context);
  };
  refresh(form.context());
  return { read, refresh };
}

/** A value with a twin `<name>Type`, by default `msg.payload`. */
export function typedRow(name: string, property: TypedProperty, options: RowOptions): FormRow {
  const check = (_saved: unknown, context: Context): string | undefined => {
    const { type, text } = typedOf(context.values, name);
    if (isBlank(text)) return context.t("problem.empty");
    if (!INPUT_TYPES.some((known) => known === type)) return context.t("problem.choose");
    const syntax = type === "num" || RED.utils.validateTypedProperty(text, type);
    if (syntax !== true) return syntax;
    const schema = options.schema?.(context);
    const value = fixedValue(context.values, name);
    return schema && value !== undefined ? schemaProblem(schema, value, context.t) : undefined;
  };
  return {
    hint(context) {
      const schema = options.schema?.(context);
      const isWord = wordOf(schema, fixedValue(context.values, name)) !== undefined;
      return schema?.type === "number" && !isWord ? rangeOf(schema, context.t) : undefined;
    },
    ...baseRow(name, property, options, check),
    properties: {
      [name]: { initial: () => (property.preset ? "" : DEFAULT.text) },
      [`${name}Type`]: { initial: () => property.preset ?? DEFAULT.type },
    },
    markup: (id) =>
      `<input type="text" id="${id}" style="width: 100%"><input type="hidden" id="${id}Type"><div class="lh-parts"></div>`,
    attach: (form, row) => attach(name, options, form, row),
  };
}
