import { hasCode, LhError } from "../../../lib/errors";
import { isBlank, readBoolean, readInRange, readText, readWhole, show } from "../../../lib/input/quantity";
import { readValue } from "../../../lib/input/read-value";
import { INPUT_TYPES, type Property, type PropertyTable, type TypedSource, type ValuesOf } from "./table";
import { texts } from "./texts";

type Saved = Readonly<Record<string, unknown>>;

/** What the editor saves in a list of config nodes where none is chosen. */
export const NONE_CHOSEN = "_ADD_";

/** What a typed input is where nothing is saved. */
export const PAYLOAD = { type: "msg", source: "payload" } as const;

/**
 * The values of a table's properties. One that is missing or empty takes its default, and a bad one is `CONFIG`.
 * A lazy property is a getter, which a spread leaves out.
 */
export function readProperties<const Table extends PropertyTable>(table: Table, saved: Saved): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  for (const [name, property] of Object.entries(table)) {
    if (property.lazy) Object.defineProperty(values, name, { get: () => readProperty(name, property, saved) });
    else values[name] = readProperty(name, property, saved);
  }
  return values as ValuesOf<Table>;
}

/** Node-RED leaves `${NAME}` as it is when the variable is not set. */
export function assertSubstituted(value: unknown, name: string): void {
  if (typeof value !== "string" || !/^\$\{[^}]*\}$/.test(value)) return;
  throw new LhError("CONFIG", texts.variableNotSet({ name, value: show(value) }));
}

function readProperty(name: string, property: Property, saved: Saved): unknown {
  if (property.type === "typed") return readTyped(name, saved);
  const given = isBlank(saved[name]) ? undefined : readGiven(name, property, saved[name]);
  if (given !== undefined) return given;
  if (property.required) throw new LhError("CONFIG", texts.empty({ name }));
  if (property.type === "list") return [];
  return property.type === "reference" ? undefined : property.default;
}

function readTyped(name: string, saved: Saved): TypedSource {
  const twin = { type: "choice", options: INPUT_TYPES, default: PAYLOAD.type } as const;
  const type = readProperty(`${name}Type`, twin, saved) as TypedSource["type"];
  return { name, type, source: type === PAYLOAD.type && isBlank(saved[name]) ? PAYLOAD.source : saved[name] };
}

function readGiven(name: string, property: Exclude<Property, { type: "typed" }>, value: unknown): unknown {
  assertSubstituted(value, name);
  const what = texts.property({ name });
  const text = typeof value === "number" ? String(value) : readText(value);
  try {
    switch (property.type) {
      case "number":
        return readInRange(value, what, property);
      case "whole":
        return readWhole(value, what, property);
      case "flag":
        return readBoolean(value, what);
      case "list":
        return readValue(property, value, what);
      case "text":
        return text;
      case "reference":
        return text === NONE_CHOSEN ? undefined : text;
      case "choice": {
        const { options } = property;
        const option = options.find((candidate) => candidate.toLowerCase() === text?.toLowerCase());
        if (option !== undefined) return option;
        throw new LhError("CONFIG", texts.notAnOption({ name, value: show(text ?? value), options }));
      }
    }
  } catch (error) {
    throw hasCode(error, "INVALID_INPUT") ? new LhError("CONFIG", error.text, { cause: error }) : error;
  }
}
