import { CsvError, type Options, parse } from "csv-parse/sync";
import { LhError } from "../../errors";
import { findHeader, HEADER_WITHIN, type HeaderRank, isFilled, MAX_LINES, Table, tooManyRows } from "./table";
import { texts } from "./texts";

const MAX_HEAD = 200_000;
const DELIMITERS = ["\t", ";", ",", "，", "；", "|"];
const OPTIONS: Options = { record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true, relax_quotes: true };

/** Up to `limit` lines, whichever way they end. */
export function linesOf(text: string, limit: number): string[] {
  return text.split(/\r\n|\n|\r/, limit);
}

/** Also takes off the quotation marks that a space before them hid from the parser, and Excel's ="…". */
function unwrap(cell: string): string {
  const text = cell.trim();
  return text.endsWith('"') ? (/^=?"([^"]*)"$/.exec(text)?.[1]?.trim() ?? text) : text;
}

/** The cells of text whose quoted cells are each on one line, with no quotation mark inside. Otherwise undefined. */
function splitPlain(text: string, delimiter: string, limit: number): string[][] | undefined {
  const cell = new RegExp(`(?:"([^"]*)"|([^"${delimiter}]*))(?:[${delimiter}]|($))`, "y");
  const rows: string[][] = [];
  for (const line of linesOf(text, limit)) {
    const cells: string[] = [];
    cell.lastIndex = 0;
    for (let end: string | undefined; end === undefined;) {
      const match = cell.exec(line);
      if (!match) return undefined;
      cells.push((match[1] ?? match[2] ?? "").trim());
      end = match[3];
    }
    rows.push(cells);
  }
  return rows;
}

function split(text: string, delimiter: string, limit: number, { width = 1, skipErrors = false }): string[][] {
  // csv-parse makes an Error, slowly, for each row that is not as wide as the first. So it gets only what needs it,
  // behind a first row of the usual width.
  const rows = splitPlain(text, delimiter, limit);
  if (rows) return rows;
  const lead = `${delimiter.repeat(width - 1)}\n`;
  try {
    return parse(lead + text, { ...OPTIONS, delimiter, to: limit + 1, skip_records_with_error: skipErrors })
      .slice(1)
      .map((cells) => cells.map(unwrap));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new LhError("INVALID_INPUT", texts.badCsv({ row: Number(error.records) }));
  }
}

/** Rows pasted from a spreadsheet under a typed header have tabs, whatever the header has. */
function hasTabRows(tabRows: string[][], width: number, delimiter: string): boolean {
  const filled = tabRows.filter(isFilled);
  const isPadding = (cell: string): boolean => cell.startsWith(delimiter) || cell.endsWith(delimiter);
  return width > 1 && filled.length > 0 && filled.every((cells) => cells.length === width && !cells.some(isPadding));
}

/** Cuts text into cells at the delimiter that gives the best header. Undefined if none gives one. */
export function splitText(text: string, rankOf: HeaderRank): Table | undefined {
  const head = text.slice(0, MAX_HEAD);
  const headBy = (delimiter: string): string[][] => split(head, delimiter, HEADER_WITHIN, { skipErrors: true });
  const [best] = DELIMITERS.flatMap((delimiter) => {
    const rows = headBy(delimiter);
    const found = findHeader(rows, rankOf);
    return found ? { ...found, delimiter, header: rows[found.index] ?? [] } : [];
  }).sort((a, b) => b.rank - a.rank || a.index - b.index || b.header.length - a.header.length);
  if (!best) return undefined;
  const width = best.header.length;
  const mixed = best.delimiter !== "\t" && hasTabRows(headBy("\t").slice(best.index + 1), width, best.delimiter);
  const delimiter = mixed ? "\t" : best.delimiter;
  const rows = split(text.replace(/(?<![\r\n])[\r\n]+$/, ""), delimiter, MAX_LINES + 1, { width });
  if (rows.length > MAX_LINES) throw tooManyRows();
  if (mixed) rows[best.index] = best.header;
  return new Table(rows, delimiter);
}
