import { LhError } from "../../errors";
import { show } from "../text";
import { cellText, isFilled, listed, MAX_LINES, Table, tooManyRows } from "./table";
import { texts } from "./texts";
import { storedZip, zipEntries } from "./zip";

const MAX_UNPACKED_MB = 64;
/** The library pads each sheet to a rectangle, so one far cell costs as much as a full sheet. */
const MAX_CELLS = 5_000_000;

const FILLED_CELL = /<(?:\w+:)?c\s(?:[^<>]{0,200}?\s)?r=["']([A-Z]+)(\d+)["'][^<>]{0,200}(?<!\/)>(?!<\/)/g;
const FAR_ROW = /<(?:\w+:)?row\s(?:[^<>]{0,200}?\s)?r=["'](?!\d{1,6}["']|10[0-4]\d{4}["'])/;
const ERROR_CELL = /(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(?=["'])/g;
const UNCALCULATED =
  /<c (r="\w+")(?![^<>]{0,200}t="str")[^<>]{0,200}><f[^<>]{0,200}(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;

/** The number of cells from A1 to the furthest filled row and column. */
function filledArea(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters = "", row] of xml.matchAll(FILLED_CELL)) {
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, column);
  }
  if (rows > MAX_LINES || FAR_ROW.test(xml)) throw tooManyRows();
  return rows * columns;
}

/** The library reads #DIV/0! and a formula with no stored result as empty, and a plate map would skip that well. */
function withErrorsAsText(xml: string): string {
  return xml.replace(ERROR_CELL, "$1str").replace(UNCALCULATED, '<c $1 t="str"><v>#FORMULA!</v></c>');
}

/** The library has no limits of its own, so it gets an archive of only what has been unpacked and measured here. */
async function withinLimits(zip: Buffer): Promise<Buffer> {
  const entries = zipEntries(zip).filter(({ name }) => /^xl\/.*\.xml(?:\.rels)?$/.test(name));
  if (entries.reduce((total, { size }) => total + size, 0) > MAX_UNPACKED_MB * 1024 * 1024) {
    throw new LhError("INVALID_INPUT", texts.overUnpackedLimit({ limit: MAX_UNPACKED_MB }));
  }
  const files = new Map<string, Buffer>();
  let cells = 0;
  for (const entry of entries) {
    const xml = (await entry.unpack()).toString("latin1");
    cells += filledArea(xml);
    if (cells > MAX_CELLS) throw new LhError("INVALID_INPUT", texts.overCellLimit({ limit: MAX_CELLS }));
    files.set(entry.name, Buffer.from(withErrorsAsText(xml), "latin1"));
  }
  return storedZip(files);
}

async function filledSheets(zip: Buffer): Promise<{ name: string; rows: string[][] }[]> {
  const { default: readXlsxFile } = await import("read-excel-file/node");
  try {
    const sheets = await readXlsxFile(await withinLimits(zip));
    return sheets
      .map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }))
      .filter(({ rows }) => rows.some(isFilled));
  } catch (error) {
    throw error instanceof LhError ? error : new LhError("INVALID_INPUT", texts.badWorkbook(), { cause: error });
  }
}

/** The cells of an .xlsx workbook's named sheet, or of its only filled one. */
export async function readWorkbook(zip: Buffer, sheet?: string): Promise<Table> {
  const sheets = await filledSheets(zip);
  if (sheets.length === 0) throw new LhError("INVALID_INPUT", texts.emptyWorkbook());
  const wanted = sheet?.trim().toLowerCase();
  const [chosen, other] = wanted ? sheets.filter(({ name }) => name.trim().toLowerCase() === wanted) : sheets;
  if (chosen && !other) return new Table(chosen.rows);
  const names = listed(sheets.map(({ name }) => name));
  throw new LhError(
    "INVALID_INPUT",
    chosen ? texts.severalSheets({ names }) : texts.noSuchSheet({ name: show(sheet), names }),
  );
}
