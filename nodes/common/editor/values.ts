import { hasCode } from "../../../lib/errors";
import { isBlank, readBoolean, readWord } from "../../../lib/input/quantity";
import { readProperties } from "../properties/read";
import type { Property, PropertyTable, ValuesOf } from "../properties/table";
import type { Values } from "./spec";

/** Node-RED fills these in at deploy, so the editor cannot judge them. */
export function isEnv(value: unknown): boolean {
  return typeof value === "string" && /^\$(\{[^}]+\}|\(\w+\))$/.test(value);
}

/** Node-RED fills variables in at any depth, so a row of a list may hold one. */
export function holdsEnv(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(holdsEnv) : isEnv(value);
}

/** A saved value as an input shows it. */
export function asText(value: unknown): string {
  return typeof value === "string" ? value : value === null ? "" : (JSON.stringify(value) ?? "");
}

export function textOr(value: unknown, fallback: string | number): string {
  return isBlank(value) ? String(fallback) : asText(value).trim();
}

/** What one of the runtime's readers gives, or undefined where it refuses. */
export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, "INVALID_INPUT", "CONFIG") || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function isOn(value: unknown): boolean {
  return attempt(() => readBoolean(value, "")) === true;
}

/** A property as the runtime would read it, with its default; undefined where it is bad or holds a variable. */
export function valueOf<Table extends PropertyTable, Name extends keyof Table & string>(
  table: Table,
  name: Name,
  values: Values,
): ValuesOf<Table>[Name] | undefined {
  return attempt(() => readProperties({ [name]: table[name] as Property }, values)[name]) as
    ValuesOf<Table>[Name] | undefined;
}

/** The option that a saved value stands for. */
export function optionOf<Option extends string>(value: unknown, options: readonly Option[]): Option | undefined {
  return options.find((option) => option.toLowerCase() === readWord(asText(value)));
}

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
