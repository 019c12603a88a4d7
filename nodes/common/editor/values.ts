import { hasCode } from "../../../lib/errors";
import { isBlank, readBoolean, readWord } from "../../../lib/input/quantity";

/** Node-RED fills these in at deploy, so the editor cannot judge them. */
export function isEnv(value: unknown): boolean {
  return typeof value === "string" && /^\$(\{[^}]+\}|\(\w+\))$/.test(value);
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

/** The option that a saved value stands for: the first where it is empty. */
export function optionOf<Option extends string>(value: unknown, options: readonly Option[]): Option | undefined {
  return isBlank(value) ? options[0] : options.find((option) => option.toLowerCase() === readWord(asText(value)));
}

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
