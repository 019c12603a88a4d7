import { LhError } from "../../errors";
import { isSummaryLabel, isUnitHeading } from "../../input/table/labels";
import { HEADER_WITHIN, MAX_COLUMNS, type Table } from "../../input/table/table";
import { show } from "../../input/text";
import { massIn, statusCheck, withReadingJoined } from "./balance";
import { type Heading, holdsWholeNumbers, isUnit, QUANTITIES, type Quantity, readHeading } from "./headings";
import { texts } from "./texts";

/** A value as it stands in the file. */
export interface Cell {
  text: string;
  /** The units that its heading and its row give it. */
  units: string[];
}

/** One weighing as it stands in the file. */
export interface SheetRow extends Record<Quantity, Cell> {
  /** As a spreadsheet numbers it. */
  row: number;
}

interface Column {
  index: number;
  units: string[];
}

interface Header extends Record<Quantity, Column> {
  cells: string[];
  unitColumns: number[];
}

/** The columns that may be the volume, and those that may be the mass. */
function candidates(cells: string[]): (Heading & Column)[][] {
  const headings = cells.flatMap((cell, index) => {
    const heading = readHeading(cell);
    return heading ? { ...heading, index, units: [heading.unit] } : [];
  });
  return QUANTITIES.map((quantity) => {
    const named = headings.filter((heading) => heading.quantity === quantity);
    return named.some(({ weak }) => !weak) ? named.filter(({ weak }) => !weak) : named;
  });
}

export function namesVolumeAndMass(cells: string[]): boolean {
  return candidates(cells).every((columns) => columns.length > 0);
}

function readHeader(cells: string[], row: number): Header | undefined {
  const [volumes = [], masses = []] = cells.length > MAX_COLUMNS ? [] : candidates(cells);
  if (!volumes[0] || !masses[0]) return undefined;
  for (const [first, second] of [volumes, masses]) {
    if (!first || !second) continue;
    const both = { first: show(cells[first.index]), second: show(cells[second.index]) };
    throw new LhError("INVALID_INPUT", texts.twoColumns({ row, quantity: texts[first.quantity](), ...both }));
  }
  const follows = (index: number): boolean => [volumes, masses].some(([first]) => first?.index === index - 1);
  const unitColumns = [...cells, ""].flatMap((cell, index) =>
    (cell ? isUnitHeading(cell) : follows(index)) ? index : [],
  );
  return { cells, volume: volumes[0], mass: masses[0], unitColumns };
}

/** A row saved with another delimiter lands in the first cell, and must not pass for a note. */
function isUnsplit([first = "", ...rest]: string[]): boolean {
  return rest.length === 0 && /\d\s*[\t;,|]\s*\d/.test(first.slice(0, 1000));
}

/** An unquoted decimal comma in a comma-separated file makes two cells of one number. */
function checkWidth(header: Header, cells: string[], row: number, delimiter?: string): void {
  const surplus = cells.slice(header.cells.length).filter((cell) => cell !== "" && !isUnit(cell, "mass"));
  const split = QUANTITIES.some((quantity) => {
    const { index } = header[quantity];
    const next = header.cells[index + 1];
    const spills = !next || (cells.length > header.cells.length && !readHeading(next));
    return delimiter === "," && spills && /^\d+,\d+$/.test(`${cells[index]},${cells[index + 1]}`);
  });
  if (surplus.length === 0 && !split) return;
  throw new LhError("INVALID_INPUT", delimiter === "," ? texts.tooWideWithCommas({ row }) : texts.tooWide({ row }));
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
export function isSummary(massIndex: number, cells: string[], belowSummary: boolean): boolean {
  const first = cells.findIndex((cell) => cell !== "");
  return cells.slice(0, MAX_COLUMNS).some((cell, index) => {
    if (cell === "" || /^\d/.test(cell)) return false;
    const isBeside = index > first && index > massIndex && /\d/.test(cells[index + 1] ?? "");
    return !isBeside && isSummaryLabel(cell, { isFirst: index === first, belowSummary });
  });
}

/** With a column for notes after it, the decimals of an unquoted decimal comma leave the row's width as it was. */
export function mayHaveSpilled(headings: string[], index: number, cells: string[], delimiter?: string): boolean {
  const next = headings[index + 1] ?? "";
  const isSplit = delimiter === "," && /^\d+,\d+$/.test(`${cells[index]},${cells[index + 1]}`);
  return isSplit && !readHeading(next) && !holdsWholeNumbers(next);
}

/** Refuses a row that may have spilled, unless another mass shows that the file keeps its decimals. */
export function refuseSpill(rows: SheetRow[], row?: number): void {
  if (!row || rows.some(({ mass }) => /[.,]/.test(mass.text))) return;
  throw new LhError("INVALID_INPUT", texts.decimalComma({ row }));
}

/** The weighings of a table with a volume and a mass column. Titles, empty rows, notes and summaries are passed over. */
export function readSheet({ rows: all, delimiter }: Table): SheetRow[] {
  const rows: SheetRow[] = [];
  let header: Header | undefined;
  let checkStatus: ReturnType<typeof statusCheck> | undefined;
  let inSummary = false;
  let spilledRow: number | undefined;
  for (const [index, split] of all.entries()) {
    const row = index + 1;
    const cells = header && delimiter === "," ? withReadingJoined(split, header.mass.index) : split;
    const label = cells.find((cell) => cell !== "");
    if (label === undefined || (header && takeUnits(header, cells))) continue;
    // Files that were joined repeat their header, perhaps with other units or in another order.
    const next = header && /^\d/.test(cells[header.volume.index] ?? "") ? undefined : readHeader(cells, row);
    header = next ?? header;
    if (next) checkStatus = statusCheck(next.cells, all.slice(index, index + HEADER_WITHIN));
    inSummary = header !== undefined && isSummary(header.mass.index, cells, inSummary);
    if (next || !header || inSummary) continue;
    const [volume, mass] = [cellOf(header, cells, "volume"), cellOf(header, cells, "mass")];
    if (isNote(label, cells, volume, mass)) continue;
    checkStatus?.(cells, row);
    mass.text = massIn(mass.text, row);
    checkWidth(header, cells, row, delimiter);
    if (!spilledRow && mayHaveSpilled(header.cells, header.mass.index, cells, delimiter)) spilledRow = row;
    rows.push({ row, volume, mass });
  }
  refuseSpill(rows, spilledRow);
  return rows;
}
