import { CsvError, type Options, parse } from "csv-parse/sync";
import { LhError } from "../../errors";
import { show } from "../../input/quantity";
import {
  holdsWholeNumbers,
  isSummaryLabel,
  isUnit,
  isUnitHeading,
  QUANTITIES,
  type Quantity,
  readHeading,
} from "./headings";

/** A value as it stands in the file. */
export interface Cell {
  text: string;
  /** The units that its heading and its row give it. */
  units: string[];
}

export interface SheetRow extends Record<Quantity, Cell> {
  /** As a spreadsheet numbers it. */
  row: number;
}

export interface Sheet {
  delimiter: string;
  rows: SheetRow[];
}

interface Column {
  index: number;
  units: string[];
}

interface Header extends Record<Quantity, Column> {
  cells: string[];
  unitColumns: number[];
}

export const MAX_ROWS = 100_000;
const HEADER_WITHIN = 100;
const MAX_HEAD = 200_000;
const DELIMITERS = ["\t", ";", ",", "，", "；", "|"];
const MAX_COLUMNS = 1000;
const OPTIONS: Options = { record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true, relax_quotes: true };

function wrong(row: number, cause: string): LhError {
  return new LhError("INVALID_INPUT", `row ${row} ${cause}`);
}

function records(text: string, options: Options): string[][] {
  try {
    return parse(text, { ...OPTIONS, ...options }).map((cells) => cells.map(unwrap));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw wrong(Number(error.records) + 1, "is not valid CSV: look for a quotation mark that is not closed");
  }
}

/** Also takes off the quotation marks that a space before them hid from the parser, and Excel's ="…". */
function unwrap(cell: string): string {
  const text = cell.trim();
  return /^=?"([^"]*)"$/.exec(text)?.[1]?.trim() ?? text;
}

function readHeader(cells: string[], row: number): Header | undefined {
  if (cells.length > MAX_COLUMNS) return undefined;
  const headings = cells.flatMap((cell, index) => {
    const heading = readHeading(cell);
    return heading ? { ...heading, index, units: [heading.unit] } : [];
  });
  const [volumes = [], masses = []] = QUANTITIES.map((quantity) => {
    const named = headings.filter((heading) => heading.quantity === quantity);
    return named.some(({ weak }) => !weak) ? named.filter(({ weak }) => !weak) : named;
  });
  if (!volumes[0] || !masses[0]) return undefined;
  for (const [first, second] of [volumes, masses]) {
    if (!first || !second) continue;
    const both = `${show(cells[first.index])} and ${show(cells[second.index])}`;
    throw wrong(row, `has two columns that may be the ${first.quantity}, ${both}: rename or remove one`);
  }
  const follows = (index: number): boolean => [volumes, masses].some(([first]) => first?.index === index - 1);
  const unitColumns = [...cells, ""].flatMap((cell, index) =>
    (cell ? isUnitHeading(cell) : follows(index)) ? index : [],
  );
  return { cells, volume: volumes[0], mass: masses[0], unitColumns };
}

/** The delimiter is the one that splits a row into the two headings. */
function findDelimiter(text: string): string {
  const head = text.slice(0, MAX_HEAD);
  const found = DELIMITERS.find((delimiter) =>
    records(head, { delimiter, to: HEADER_WITHIN, skip_records_with_error: true }).some((cells, index) =>
      readHeader(cells, index + 1),
    ),
  );
  if (found) return found;
  throw new LhError(
    "INVALID_INPUT",
    `the weighings begin with ${show(text.trim())}, and none of the first ${HEADER_WITHIN} rows names a volume ` +
      'and a mass column: add a header such as "Volume (µL),Mass (mg)" or "体积(µL),质量(mg)"',
  );
}

/** A row saved with another delimiter lands in the first cell, and must not pass for a note. */
function isUnsplit([first = "", ...rest]: string[]): boolean {
  return rest.length === 0 && /\d\s*[\t;,|]\s*\d/.test(first.slice(0, 1000));
}

/** An unquoted decimal comma in a comma-separated file makes two cells of one number. */
function checkWidth(header: Header, cells: string[], row: number, delimiter: string): void {
  const surplus = cells.slice(header.cells.length).filter((cell) => cell !== "" && !isUnit(cell, "mass"));
  const split = QUANTITIES.some((quantity) => {
    const { index } = header[quantity];
    const next = header.cells[index + 1];
    const spills = !next || (cells.length > header.cells.length && !readHeading(next));
    return delimiter === "," && spills && /^\d+,\d+$/.test(`${cells[index]},${cells[index + 1]}`);
  });
  if (surplus.length === 0 && !split) return;
  const fix = delimiter === "," ? "if it has decimal commas, save the file with semicolons" : "name every column";
  throw wrong(row, `has more cells than the header has names: ${fix}`);
}

/** A unit column belongs to the value on its left, or else to the one whose kind of unit it holds. */
function cellOf(header: Header, cells: string[], quantity: Quantity): Cell {
  const { index, units } = header[quantity];
  const own = header.unitColumns.includes(index + 1);
  const beside = (own && cells[index + 1] ? [index + 1] : header.unitColumns).flatMap((column) => {
    const cell = cells[column] ?? "";
    const unknown = column === index + 1 && header.cells[column] && !QUANTITIES.some((any) => isUnit(cell, any));
    return isUnit(cell, quantity) || unknown ? cell : [];
  });
  return { text: cells[index] ?? "", units: [...units, ...beside].filter((written) => written !== "") };
}

/** Takes the units from a row that has them in place of numbers, and says whether it was one. */
function takeUnits(header: Header, cells: string[]): boolean {
  const cell = (quantity: Quantity): string => cells[header[quantity].index] ?? "";
  if (QUANTITIES.some((quantity) => /\d/.test(cell(quantity)))) return false;
  const named = QUANTITIES.filter((quantity) => isUnit(cell(quantity), quantity));
  for (const quantity of named) header[quantity].units = [...new Set([...header[quantity].units, cell(quantity)])];
  return named.length > 0;
}

function isNote(label: string, cells: string[], volume: Cell, mass: Cell): boolean {
  if (/^\d/.test(volume.text) || isUnsplit(cells)) return false;
  return /^#\s/.test(label) || (!(volume.text && mass.text) && !/\d/.test(volume.text + mass.text));
}

/** A label to the right of the mass with a number of its own belongs to a table beside the weighings. */
function isSummary({ mass }: Header, cells: string[], belowSummary: boolean): boolean {
  const first = cells.findIndex((cell) => cell !== "");
  return cells.slice(0, MAX_COLUMNS).some((cell, index) => {
    if (cell === "" || /^\d/.test(cell)) return false;
    const isBeside = index > first && index > mass.index && /\d/.test(cells[index + 1] ?? "");
    return !isBeside && isSummaryLabel(cell, { isFirst: index === first, belowSummary });
  });
}

/** With a column for notes after it, the decimals of an unquoted decimal comma leave the row's width as it was. */
function mayHaveSpilled(header: Header, cells: string[], delimiter: string): boolean {
  const { index } = header.mass;
  const next = header.cells[index + 1] ?? "";
  const isSplit = delimiter === "," && /^\d+,\d+$/.test(`${cells[index]},${cells[index + 1]}`);
  return isSplit && !readHeading(next) && !holdsWholeNumbers(next);
}

/** The rows that hold a weighing. Titles, empty rows, notes and summaries are passed over. */
export function readSheet(text: string): Sheet {
  const delimiter = findDelimiter(text);
  const all = records(text, { delimiter, to: MAX_ROWS + 1 });
  if (all.length > MAX_ROWS) throw wrong(all.length, `is past the limit of ${MAX_ROWS} rows`);
  const rows: SheetRow[] = [];
  let header: Header | undefined;
  let inSummary = false;
  let spilledRow: number | undefined;
  for (const [index, cells] of all.entries()) {
    const row = index + 1;
    const label = cells.find((cell) => cell !== "");
    if (label === undefined || (header && takeUnits(header, cells))) continue;
    // Files that were joined repeat their header, perhaps with other units or in another order.
    const next = header && /^\d/.test(cells[header.volume.index] ?? "") ? undefined : readHeader(cells, row);
    header = next ?? header;
    inSummary = header !== undefined && isSummary(header, cells, inSummary);
    if (next || !header || inSummary) continue;
    const [volume, mass] = [cellOf(header, cells, "volume"), cellOf(header, cells, "mass")];
    if (isNote(label, cells, volume, mass)) continue;
    checkWidth(header, cells, row, delimiter);
    if (!spilledRow && mayHaveSpilled(header, cells, delimiter)) spilledRow = row;
    rows.push({ row, volume, mass });
  }
  if (spilledRow && !rows.some(({ mass }) => /[.,]/.test(mass.text))) {
    const fix = "save the file with semicolons, or write the masses with a decimal point";
    throw wrong(spilledRow, `may have a decimal comma in its mass, since a whole number follows that: ${fix}`);
  }
  return { delimiter, rows };
}
