import { isBlank, readBoolean, readInRange, readList, readObject, readWord } from "../../../lib/liquid/quantity";
import type { Unit } from "../../../lib/liquid/units";
import type { NumberSchema, Schema } from "../../../lib/protocol/schema";
import type { Translate } from "./spec";
import { asText, attempt, optionOf } from "./values";

export function numberOf(schema: NumberSchema, input: unknown): number | undefined {
  const unit = (schema.difference ? "K" : schema.unit) as Unit;
  const value = attempt(() => readInRange(input, "", { ...schema, unit }));
  return mustBeWhole(schema) && !Number.isInteger(value) ? undefined : value;
}

/** Only a temperature is rounded to its step. */
function mustBeWhole({ step, unit }: NumberSchema): boolean {
  return step === 1 && unit !== "°C";
}

/** "1 to 1000 µL" */
export function rangeOf({ min, max, unit }: NumberSchema, t: Translate): string {
  const withUnit = (value: number): string => (unit ? `${value} ${unit}` : String(value));
  if (max === Infinity) return t("range.from", { min: withUnit(min) });
  return t("range.between", { min, max: withUnit(max) });
}

export function wordOf(schema: Schema | undefined, input: unknown): string | undefined {
  return schema?.type === "number" ? schema.words?.find((word) => word === readWord(input)) : undefined;
}

function within(place: string, problem: string | undefined, t: Translate): string[] {
  return problem === undefined ? [] : [t("problem.within", { place, problem })];
}

/** Why the input does not fit the schema, in the user's language. */
export function misfit(schema: Schema, input: unknown, t: Translate): string | undefined {
  switch (schema.type) {
    case "number":
      if (wordOf(schema, input) !== undefined || numberOf(schema, input) !== undefined) return undefined;
      if (typeof input === "string" && /^\s*-?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])/.test(input))
        return t("problem.ambiguous");
      return t(mustBeWhole(schema) ? "problem.whole" : "problem.number", { range: rangeOf(schema, t) });
    case "boolean":
      return attempt(() => readBoolean(input, "")) === undefined ? t("problem.boolean") : undefined;
    case "choice":
      if (!isBlank(input) && optionOf(input, schema.options) !== undefined) return undefined;
      return t("problem.choice", { options: schema.options.join(", ") });
    case "text":
      return asText(input) === "" ? t("problem.empty") : undefined;
    case "record": {
      const record = attempt(() => readObject(input, ""));
      const names = Object.keys(schema.fields);
      if (!record || Object.keys(record).some((name) => !names.includes(name))) {
        return t("problem.record", { fields: names.join(", ") });
      }
      return Object.entries(schema.fields)
        .filter(([name]) => !(schema.optional?.includes(name) && isBlank(record[name])))
        .flatMap(([name, field]) => within(name, misfit(field, record[name], t), t))[0];
    }
    case "list": {
      const items = attempt(() => readList(input, ""));
      if (!items || items.length > schema.maxItems) return t("problem.list", { max: schema.maxItems });
      return items.flatMap((item, at) => within(t("text.row", { row: at + 1 }), misfit(schema.item, item, t), t))[0];
    }
  }
}
