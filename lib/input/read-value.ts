import { LhError } from "../errors";
import {
  isBlank,
  partOf,
  readBoolean,
  readInRange,
  readList,
  readObject,
  readWhole,
  readWord,
  refusal,
} from "./quantity";
import type { Unit } from "./quantity";
import { texts } from "./texts";
import type { Text } from "../phrase";
import type { NumberSchema, Schema } from "../protocol/schema";

/** Reads what a user or a flow gave, and holds it to a command's row. Anything else is `INVALID_INPUT`. */
export function readValue(schema: Schema, input: unknown, what: Text): unknown {
  switch (schema.type) {
    case "number":
      return schema.words?.find((word) => word === readWord(input)) ?? readScaled(schema, input, what);
    case "boolean":
      return readBoolean(input, what);
    case "choice": {
      const option = schema.options.find((candidate) => candidate === readWord(input));
      if (option === undefined) throw refusal(input, what, texts.giveOneOf({ options: schema.options }));
      return option;
    }
    case "text":
      if (typeof input !== "string") throw refusal(input, what, texts.giveText());
      return input;
    case "list": {
      const items = readList(input, what);
      if (items.length > schema.maxItems) throw refusal(input, what, texts.tooManyItems({ limit: schema.maxItems }));
      return Array.from(items, (item, index) => readValue(schema.item, item, partOf(what, index)));
    }
    case "record":
      return readRecord(schema, readObject(input, what), what);
  }
}

/** Whole units are never rounded, but for temperatures. Finer values take the device's resolution. */
function readScaled({ min, max, step, unit, difference }: NumberSchema, input: unknown, what: Text): number {
  const range = { min, max, unit: (difference ? "K" : unit) as Unit | undefined };
  if (step === 1 && unit !== "°C") return readWhole(input, what, range) + 0;
  const value = readInRange(input, what, range);
  return step === undefined ? value : roundTo(value, step);
}

export function roundTo(value: number, step: number): number {
  const per = Math.round(1 / step);
  // Without the floating-point error, 37.05 is half-way and rounds up. Adding 0 turns -0 into 0.
  return Math.round(Number((value * per).toPrecision(12))) / per + 0;
}

function readRecord(
  { fields, optional }: Schema & { type: "record" },
  given: Record<string, unknown>,
  what: Text,
): Record<string, unknown> {
  const unknownName = Object.keys(given).find((name) => !Object.hasOwn(fields, name));
  if (unknownName !== undefined) {
    const known = Object.keys(fields);
    throw new LhError("INVALID_INPUT", texts.unknownPart({ what, name: unknownName.slice(0, 40), known }));
  }
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([name]) => !(optional?.includes(name) && isBlank(given[name])))
      .map(([name, schema]) => [name, readValue(schema, given[name], partOf(what, name))]),
  );
}
