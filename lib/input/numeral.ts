import { narrow } from "./text";

export type DecimalMark = "." | ",";

/** A number as it was written, before it is known which mark is the decimal one. */
export interface Numeral {
  /** Its value with each decimal mark that it can be read by. "1,000" has two different ones. */
  values: Partial<Record<DecimalMark, number>>;
  /** What follows the number; empty if nothing does. */
  unit: string;
}

const PARTS = /^([+-]?) ?([\d.,](?:[\d.,']| (?=\d))*)(e[+-]?\d+)?([^\d.,]*)$/i;

const FORMS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

export function parseNumeral(text: string): Numeral | undefined {
  const plain = narrow(text)
    .replace(/\u2212/g, "-")
    .replace(/\u2019/g, "'")
    .replace(/\p{Zs}+/gu, " ");
  const [, sign = "", digits = "", exponent = "", unit = ""] = PARTS.exec(plain.trim()) ?? [];
  if (!/\d/.test(digits)) return undefined;
  const values: Numeral["values"] = {};
  for (const mark of [".", ","] as const) {
    const [form, whole = "", grouping, fraction = ""] = FORMS[mark].exec(digits) ?? [];
    if (form === undefined || (grouping && exponent)) continue;
    values[mark] = Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
  }
  return Object.keys(values).length > 0 ? { values, unit: unit.trim() } : undefined;
}

/** The different values that a numeral can stand for: one, or two when it is ambiguous. */
export function meanings({ values }: Pick<Numeral, "values">): number[] {
  return [...new Set(Object.values(values))].sort((a, b) => a - b);
}

/** The decimal mark that a file's unmistakable numbers show, if they agree. */
export function decimalMarkShown(numerals: Pick<Numeral, "values">[]): DecimalMark | undefined {
  const shown = (mark: DecimalMark, other: DecimalMark): boolean =>
    numerals.some(({ values }) => mark in values && !(other in values));
  const [point, comma] = [shown(".", ","), shown(",", ".")];
  if (point === comma) return undefined;
  return point ? "." : ",";
}
