import type { Text } from "../phrase";
import { refusal } from "./quantity";
import { MAX_VALUE, narrow, textOf } from "./text";
import { texts } from "./texts";

/** A place for the needle. `row` and `column` count from 1, and only a name such as `A1` has them. */
export interface Well {
  well: string;
  row?: number;
  column?: number;
}

/** The largest plates have 1,536 wells, in rows A to AF. */
const ROW_LETTERS = /^(?:[A-Z]|A[A-F])$/;
const WELL = /^([A-Z]|A[A-F])0{0,2}([1-9]\d?)$/;

/** 1 for A, and 27 for AA. Undefined for what is no row of a plate. */
export function rowNumber(letters: string): number | undefined {
  if (!ROW_LETTERS.test(letters)) return undefined;
  return (letters.length - 1) * 26 + letters.charCodeAt(letters.length - 1) - 64;
}

/** `a01` becomes `A1`. Any other name, a number too, stays as text, because makers count wells in different orders. */
export function readWell(input: unknown, what: Text = texts.well()): Well {
  const name = Number.isFinite(input) ? String(input) : textOf(input, MAX_VALUE)?.trim();
  if (!name) throw refusal(input, what, texts.giveWell());
  const [, letters, column] = WELL.exec(name) ?? WELL.exec(narrow(name).toUpperCase()) ?? [];
  if (letters === undefined) return { well: name };
  return { well: letters + column, row: rowNumber(letters), column: Number(column) };
}
