import { LhError } from "../../errors";
import { show } from "../text";
import { dropFloatError } from "../units";
import { texts } from "./texts";

export const MAX_ROWS = 100_000;
export const MAX_COLUMNS = 1000;
/** A header is looked for in so many rows from the top. */
export const HEADER_WITHIN = 100;
/** Leaves room for titles, and for an empty line after each row. */
export const MAX_LINES = 2 * (MAX_ROWS + HEADER_WITHIN);
const MAX_LISTED = 12;

/** A file's cells as trimmed text. `rows[0]` is the row that a spreadsheet numbers 1. */
export class Table {
  constructor(
    readonly rows: string[][],
    /** Undefined where the cells were not cut from text, as in a workbook. */
    readonly delimiter?: string,
  ) {}
}

/** How much a row looks like the header that a reader wants: 0 for not at all. `below` is the next filled row. */
export type HeaderRank = (cells: string[], below: string[]) => number;

export function isFilled(cells: string[]): boolean {
  return cells.some((cell) => cell !== "");
}

/** The first row of the highest rank. The rows above it are titles. */
export function findHeader(rows: string[][], rankOf: HeaderRank): { index: number; rank: number } | undefined {
  const filled = rows.slice(0, HEADER_WITHIN).flatMap((cells, index) => (isFilled(cells) ? { cells, index } : []));
  let best = { index: 0, rank: 0 };
  for (const [place, { cells, index }] of filled.entries()) {
    const rank = cells.length > MAX_COLUMNS ? 0 : rankOf(cells, filled[place + 1]?.cells ?? []);
    if (rank > best.rank) best = { index, rank };
  }
  return best.rank > 0 ? best : undefined;
}

/** A value from a workbook or a list as a cell. A number with three decimals gets a fourth, so as not to read as thousands. */
export function cellText(value: unknown): string {
  if (typeof value === "string") return value.trim();
  if (typeof value === "number") return String(dropFloatError(value)).replace(/\.\d{3}$/, "$&0");
  if (value instanceof Date) return value.toJSON() ?? "";
  return value === null || value === undefined ? "" : show(value);
}

/** The first few names, quoted, for an error's text. */
export function listed(names: string[]): string[] {
  const filled = names.filter((name) => name !== "");
  return [...filled.slice(0, MAX_LISTED).map(show), ...(filled.length > MAX_LISTED ? ["…"] : [])];
}

export function tooManyRows(): LhError {
  return new LhError("INVALID_INPUT", texts.overRowLimit({ limit: MAX_ROWS }));
}
