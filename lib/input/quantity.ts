import { LhError } from "../errors";
import type { Phrase, Text } from "../phrase";
import { meanings, parseNumeral } from "./numeral";
import { isLongerThan, isPlainObject, MAX_DOCUMENT, MAX_VALUE, narrow, show, shown, textOf } from "./text";
import { texts } from "./texts";
import { conversion, convert, type Unit, dropFloatError } from "./units";

export { show, shown, type Unit };

export interface Range {
  min: number;
  max: number;
  unit?: Unit;
}

const BOOLEANS = new Map<unknown, boolean>([
  ...[true, 1, "true", "on", "1"].map((yes) => [yes, true] as const),
  ...[false, 0, "false", "off", "0"].map((no) => [no, false] as const),
]);

/** The error for a value that cannot be used: "WHAT is VALUE: CAUSE". */
export function refusal(input: unknown, what: Text, cause: Text): LhError {
  return new LhError("INVALID_INPUT", refusalText(input, what, cause));
}

/** The text of a `refusal`, for a reader that collects many. */
export function refusalText(input: unknown, what: Text, cause: Text): Phrase {
  return isBlank(input) ? texts.refusedEmpty({ what, cause }) : texts.refused({ what, value: shown(input), cause });
}

/** The name of an object's field or a list's item, for an error's text: `curve.ms` or `ms[3]`. */
export function partOf(what: Text, key: string | number): Text {
  return typeof key === "number" ? texts.item({ what, index: key }) : texts.part({ what, name: key });
}

function withUnit(value: number | Text, unit?: Unit): number | Text {
  return unit ? texts.withUnit({ value, unit }) : value;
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

function fromText(input: unknown, what: Text, unit?: Unit): number {
  if (isLongerThan(MAX_VALUE, input)) throw refusal(input, what, texts.numberTooLong({ limit: MAX_VALUE }));
  const numeral = parseNumeral(readText(input) ?? "");
  const [value, other] = numeral ? meanings(numeral) : [];
  if (!numeral || value === undefined)
    throw refusal(input, what, unit ? texts.giveNumberIn({ unit }) : texts.giveNumber());
  if (other !== undefined) {
    const decimal = Math.abs(value) < Math.abs(other) ? value : other;
    const unmistakable = Number.isInteger(decimal) ? decimal : decimal.toFixed(4);
    const thousands = decimal === value ? other : value;
    throw refusal(input, what, texts.ambiguousMark({ decimal: unmistakable, thousands }));
  }
  if (numeral.unit === "") return value;
  if (!unit) throw refusal(input, what, texts.givePlainNumber());
  const found = conversion(numeral.unit, unit);
  if (!found) throw refusal(input, what, texts.otherUnit({ written: show(numeral.unit), unit }));
  return convert(value, found);
}

/** A number, or a number as people type it, in `unit`. */
export function readNumber(input: unknown, what: Text, unit?: Unit): number {
  const value = typeof input === "number" ? input : fromText(input, what, unit);
  if (!Number.isFinite(value)) throw refusal(input, what, texts.giveFinite());
  return dropFloatError(value);
}

export function readInRange(input: unknown, what: Text, { min, max, unit }: Range): number {
  const value = readNumber(input, what, unit);
  if (value >= min && value <= max) return value;
  if (max === Infinity) throw refusal(input, what, texts.belowRange({ min: withUnit(min, unit) }));
  throw refusal(input, what, texts.outOfRange({ min, max: withUnit(max, unit) }));
}

/** A whole number in a range. A fraction is refused, never rounded. */
export function readWhole(input: unknown, what: Text, range: Range): number {
  const value = readNumber(input, what, range.unit);
  const [first, second] = [Math.floor(value), Math.ceil(value)].filter(
    (whole) => whole >= range.min && whole <= range.max,
  );
  if (Number.isInteger(value) || first === undefined) return readInRange(input, what, range);
  const nearest = withUnit(second === undefined ? first : texts.either({ first, second }), range.unit);
  throw refusal(input, what, texts.notWhole({ nearest }));
}

export function readBoolean(input: unknown, what: Text): boolean {
  const value = BOOLEANS.get(readWord(input) ?? input);
  if (value === undefined) throw refusal(input, what, texts.giveBoolean());
  return value;
}

function fromJson(input: unknown, what: Text, wanted: Text): unknown {
  if (isLongerThan(MAX_DOCUMENT, input)) throw refusal(input, what, texts.overSizeLimit());
  const text = readText(input);
  if (!text) return input;
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    if (position === undefined) throw refusal(input, what, texts.badJson({ wanted }));
    const line = text.slice(0, Number(position)).split("\n").length;
    throw refusal(input, what, texts.badJsonAt({ line, wanted }));
  }
}

export function readObject(input: unknown, what: Text): Record<string, unknown> {
  const wanted = texts.objectOrJson();
  const value = fromJson(input, what, wanted);
  if (!isPlainObject(value)) throw refusal(input, what, texts.give({ wanted }));
  return value;
}

export function readList(input: unknown, what: Text): unknown[] {
  const wanted = texts.listOrJson();
  const value = fromJson(input, what, wanted);
  if (!Array.isArray(value)) throw refusal(input, what, texts.give({ wanted }));
  return value;
}
