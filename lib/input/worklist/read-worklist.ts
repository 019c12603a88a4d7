import { LhError } from "../../errors";
import { readInRange, readList, refusal } from "../quantity";
import { linesOf, splitText } from "../table/delimited-text";
import { isJsonList, openFile } from "../table/open-file";
import {
  cellText,
  findHeader,
  HEADER_WITHIN,
  type HeaderRank,
  isFilled,
  MAX_COLUMNS,
  MAX_LINES,
  Table,
  tooManyRows,
} from "../table/table";
import { show } from "../text";
import { texts as inputTexts } from "../texts";
import { listHeaderRank, namesColumns } from "./columns";
import { Draft } from "./draft";
import { isGwl, readGwl } from "./gwl";
import { ListReader } from "./list";
import { readObjects } from "./objects";
import { plateMapLayout, readPlateMap } from "./plate-map";
import { LIKE_A_WELL } from "./summary-rows";
import { texts } from "./texts";
import { doubtFromNote } from "./volume-unit";
import type { Worklist, WorklistOptions, WorklistRow } from "./worklist";

export type { Worklist, WorklistOptions, WorklistRow };

type HeadingsTaken = Worklist["columns"];

/** Of a plate map and of a list's full header alike, so that the one that comes first wins. */
const BEST_RANK = 3;
/** Each joined file costs a search for its columns. */
const MAX_HEADERS = 1000;

function headerRank(options: WorklistOptions): HeaderRank {
  return (cells, below) =>
    !namesColumns(options) && plateMapLayout(cells, below) ? BEST_RANK : listHeaderRank(cells, options);
}

function noHeader(start: string): LhError {
  return new LhError("INVALID_INPUT", texts.noHeader({ start: show(start.trim()), rows: HEADER_WITHIN }));
}

/** Files that were joined repeat their header, perhaps with another unit or in another order. */
function headersFrom(rows: string[][], top: number, options: WorklistOptions): number[] {
  const rank = listHeaderRank(rows[top] ?? [], options);
  const width = rows[top]?.filter(Boolean).length ?? 0;
  const headers = [top];
  let tried = 0;
  for (let index = top + 1; index < rows.length && tried < MAX_HEADERS; index++) {
    const cells = rows[index] ?? [];
    if (cells.some((cell) => /^[\d.,x-]|^[a-z]\d+$/i.test(cell)) || cells.filter(Boolean).length < width) continue;
    tried++;
    if (listHeaderRank(cells, options) >= rank) headers.push(index);
  }
  return headers;
}

function readLists({ rows, delimiter }: Table, top: number, options: WorklistOptions, draft: Draft): HeadingsTaken {
  let doubt: LhError | undefined;
  for (const [index, cells] of rows.slice(0, top).entries()) {
    doubt ??= doubtFromNote(cells, index + 1);
    const isTransfer =
      cells.some((cell) => LIKE_A_WELL.exec(cell)?.[0] === cell) && cells.some((cell) => /^[\d.,]+$/.test(cell));
    if (isTransfer && cells.length === rows[top]?.length) draft.refuse(index + 1, texts.aboveHeader());
  }
  const taken = headersFrom(rows, top, options).map((start, place, headers) => {
    const list = { headings: rows[start] ?? [], line: start + 1, rows: rows.slice(start + 1, headers[place + 1]) };
    const reader = new ListReader({ ...list, delimiter, doubt }, options);
    reader.readInto(draft);
    return reader.headingsTaken();
  });
  return taken.reduceRight((later, earlier) => ({ ...later, ...earlier }));
}

function readTable(table: Table, options: WorklistOptions, draft: Draft): HeadingsTaken {
  const { rows } = table;
  const top = findHeader(rows, headerRank(options))?.index;
  if (top === undefined) throw noHeader(rows.find(isFilled)?.join(",") ?? "");
  const below = rows.find((cells, index) => index > top && isFilled(cells)) ?? [];
  const layout = namesColumns(options) ? undefined : plateMapLayout(rows[top] ?? [], below);
  if (!layout) return readLists(table, top, options, draft);
  readPlateMap(table, top, layout, draft, options.unit);
  return {};
}

/** A list of lists is a table, as a spreadsheet node gives it. */
function readItems(items: unknown[], options: WorklistOptions, draft: Draft): HeadingsTaken {
  if (items.length > MAX_LINES) throw tooManyRows();
  const rows = Array.from(items);
  if (rows.length === 0 || !rows.every(Array.isArray)) return readObjects(rows, options, draft);
  return readTable(new Table(rows.map((row) => Array.from(row, cellText))), options, draft);
}

function readText(text: string, options: WorklistOptions, draft: Draft): HeadingsTaken {
  if (isJsonList(text)) return readItems(readList(text, inputTexts.payload()), options, draft);
  // A header such as "a;b;c" begins as a Tecan record does.
  const [firstLine = ""] = linesOf(text, 1);
  const hasHeader = namesColumns(options) && listHeaderRank(firstLine.split(";", MAX_COLUMNS), options) === BEST_RANK;
  if (isGwl(text) && !hasHeader) {
    readGwl(text, draft, options.unit);
    return {};
  }
  const table = splitText(text, headerRank(options));
  if (!table) throw noHeader(text);
  return readTable(table, options, draft);
}

/**
 * Reads the transfers of a list of objects, its JSON, a table, a plate map or a Tecan .gwl; a file as text or a Buffer.
 * A wrong unit or column would dose wrongly, so whatever can be read in two ways is `INVALID_INPUT`.
 */
export async function readWorklist(input: unknown, options: WorklistOptions): Promise<Worklist> {
  const draft = new Draft(readInRange(options.rounding, "rounding", { min: 0, max: Infinity, unit: "%" }));
  const file = await openFile(input, options.sheet);
  let columns: HeadingsTaken;
  if (file instanceof Table) columns = readTable(file, options, draft);
  else if (file && /^\s*[^\s{]/.test(file)) columns = readText(file, options, draft);
  else if (Array.isArray(input)) columns = readItems(input, options, draft);
  else throw refusal(input, inputTexts.payload(), texts.giveWorklist());
  return { rows: draft.finish(), columns };
}
