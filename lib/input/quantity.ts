import { LhError } from "../errors";
import { meanings, parseNumeral } from "./numeral";
import { isLongerThan, isPlainObject, MAX_DOCUMENT, MAX_VALUE, narrow, show, textOf } from "./text";
import { conversion, convert, type Unit, dropFloatError } from "./units";

export { show, type Unit };

export interface Range {
  min: number;
  max: number;
  unit?: Unit;
}

const BOOLEANS = new Map<unknown, boolean>([
  ...[true, 1, "true", "on", "1"].map((yes) => [yes, true] as const),
  ...[false, 0, "false", "off", "0"].map((no) => [no, false] as const),
]);

export function refusal(input: unknown, what: string, cause: string): LhError {
  return new LhError("INVALID_INPUT", `${what} is ${isBlank(input) ? "empty" : show(input)}: ${cause}`);
}

function withUnit(value: number | string, unit?: Unit): string {
  return unit ? `${value} ${unit}` : String(value);
}

export function isBlank(input: unknown): boolean {
  return input === undefined || input === null || readWord(input) === "";
}

/** The trimmed text of a string or Buffer of up to 10 MB. */
export function readText(input: unknown): string | undefined {
  return textOf(input, MAX_DOCUMENT)?.trim();
}

/** A short text in the form in which it is compared with words such as `all` and `off`. */
export function readWord(input: unknown): string | undefined {
  const text = textOf(input, MAX_VALUE);
  return text === undefined ? undefined : narrow(text).trim().toLowerCase();
}

function fromText(input: unknown, what: string, unit?: Unit): number {
  if (isLongerThan(MAX_VALUE, input)) throw refusal(input, what, `a number has at most ${MAX_VALUE} characters`);
  const numeral = parseNumeral(readText(input) ?? "");
  const [value, other] = numeral ? meanings(numeral) : [];
  if (!numeral || value === undefined) throw refusal(input, what, `give a number${unit ? ` in ${unit}` : ""}`);
  if (other !== undefined) {
    const decimal = Math.abs(value) < Math.abs(other) ? value : other;
    const unmistakable = Number.isInteger(decimal) ? decimal : decimal.toFixed(4);
    const fix = `write ${unmistakable} or ${decimal === value ? other : value}`;
    throw refusal(input, what, `that is ambiguous, since the mark may set off decimals or thousands; ${fix}`);
  }
  if (numeral.unit === "") return value;
  if (!unit) throw refusal(input, what, "give a plain number, with no unit");
  const found = conversion(numeral.unit, unit);
  if (!found) throw refusal(input, what, `${show(numeral.unit)} is not a unit that converts to ${unit}`);
  return convert(value, found);
}

/** A number, or a number as people type it, in `unit`. */
export function readNumber(input: unknown, what: string, unit?: Unit): number {
  const value = typeof input === "number" ? input : fromText(input, what, unit);
  if (!Number.isFinite(value)) throw refusal(input, what, "give a finite number");
  return dropFloatError(value);
}

export function readInRange(input: unknown, what: string, { min, max, unit }: Range): number {
  const value = readNumber(input, what, unit);
  if (value >= min && value <= max) return value;
  const allowed = max === Infinity ? `${withUnit(min, unit)} or more` : `from ${min} to ${withUnit(max, unit)}`;
  throw refusal(input, what, `that is out of range; give a value ${max === Infinity ? "of " : ""}${allowed}`);
}

/** Never rounds. */
export function readWhole(input: unknown, what: string, range: Range): number {
  const value = readNumber(input, what, range.unit);
  const nearest = [Math.floor(value), Math.ceil(value)].filter((whole) => whole >= range.min && whole <= range.max);
  if (Number.isInteger(value) || nearest.length === 0) return readInRange(input, what, range);
  const possible = withUnit(nearest.join(" or "), range.unit);
  throw refusal(input, what, `only whole numbers are possible, and nothing is rounded; the nearest is ${possible}`);
}

export function readBoolean(input: unknown, what: string): boolean {
  const value = BOOLEANS.get(readWord(input) ?? input);
  if (value === undefined) throw refusal(input, what, "give on or off, true or false, 1 or 0");
  return value;
}

function fromJson(input: unknown, what: string, wanted: string): unknown {
  if (isLongerThan(MAX_DOCUMENT, input)) throw refusal(input, what, "that is over the limit of 10 MB");
  const text = readText(input);
  if (!text) return input;
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position === undefined ? "" : ` (see line ${text.slice(0, Number(position)).split("\n").length})`;
    throw refusal(input, what, `that is not valid JSON${where}; give ${wanted}`);
  }
}

export function readObject(input: unknown, what: string): Record<string, unknown> {
  const wanted = "an object, or one as JSON text";
  const value = fromJson(input, what, wanted);
  if (!isPlainObject(value)) throw refusal(input, what, `give ${wanted}`);
  return value;
}

export function readList(input: unknown, what: string): unknown[] {
  const wanted = "a list, or one as JSON text";
  const value = fromJson(input, what, wanted);
  if (!Array.isArray(value)) throw refusal(input, what, `give ${wanted}`);
  return value;
}
