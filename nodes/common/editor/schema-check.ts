import { readValue } from "../../../lib/input/read-value";
import { meanings, parseNumeral } from "../../../lib/input/numeral";
import { isBlank, readList, readObject, readWord } from "../../../lib/input/quantity";
import type { NumberSchema, Schema } from "../../../lib/protocol/schema";
import type { Translate } from "./spec";
import { attempt } from "./values";

export function numberOf(schema: NumberSchema, input: unknown): number | undefined {
  const value = attempt(() => readValue(schema, input, ""));
  return typeof value === "number" ? value : undefined;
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

/** Why the input does not fit the schema. The runtime's reader judges; this only finds words in the user's language. */
export function schemaProblem(schema: Schema, input: unknown, t: Translate): string | undefined {
  if (attempt(() => readValue(schema, input, "")) !== undefined) return undefined;
  switch (schema.type) {
    case "number": {
      const numeral = typeof input === "string" ? parseNumeral(input.trim()) : undefined;
      if (numeral && meanings(numeral).length > 1) return t("problem.ambiguous");
      const isWhole = schema.step === 1 && schema.unit !== "°C";
      return t(isWhole ? "problem.whole" : "problem.number", { range: rangeOf(schema, t) });
    }
    case "boolean":
      return t("problem.boolean");
    case "choice":
      return t("problem.choice", { options: schema.options.join(", ") });
    case "text":
      return t("problem.empty");
    case "record": {
      const record = attempt(() => readObject(input, ""));
      const names = Object.keys(schema.fields);
      if (!record || Object.keys(record).some((name) => !names.includes(name))) {
        return t("problem.record", { fields: names.join(", ") });
      }
      return Object.entries(schema.fields)
        .filter(([name]) => !(schema.optional?.includes(name) && isBlank(record[name])))
        .flatMap(([name, field]) => within(name, schemaProblem(field, record[name], t), t))[0];
    }
    case "list": {
      const items = attempt(() => readList(input, ""));
      if (!items || items.length > schema.maxItems) return t("problem.list", { max: schema.maxItems });
      return items.flatMap((item, at) =>
        within(t("text.row", { row: at + 1 }), schemaProblem(schema.item, item, t), t),
      )[0];
    }
  }
}
