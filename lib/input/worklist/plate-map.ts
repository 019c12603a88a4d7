import { isSummaryLabel } from "../table/labels";
import { isFilled, type Table } from "../table/table";
import { rowNumber } from "../well";
import type { Draft } from "./draft";
import { texts } from "./texts";
import { VolumeReader } from "./volume-reader";
import { doubtFromNote, unitOfHeading } from "./volume-unit";
import type { VolumeUnit } from "./worklist";

/** Where a plate map's row letters and numbered columns are. */
interface Layout {
  corner: number;
  columns: { index: number; number: number }[];
}

const COLUMN_NUMBER = /^0?[1-9]\d?(?:\.0)?$/;
const isNumber = (cell: string): boolean => /^[\d.]/.test(cell);

/** The layout, if `cells` has rising column numbers and the row below it begins with a row letter. */
export function plateMapLayout(cells: string[], below: string[]): Layout | undefined {
  const corner = below.findIndex((cell) => cell !== "");
  const firstRow = rowNumber(below[corner]?.toUpperCase() ?? "");
  if (firstRow === undefined) return undefined;
  const across = cells.flatMap((cell, index) => (index > corner && isNumber(cell) ? { index, cell } : []));
  const columns = across.map(({ index, cell }) => ({ index, number: COLUMN_NUMBER.test(cell) ? Number(cell) : NaN }));
  const [first] = columns;
  if (first?.index !== corner + 1 || !columns.every(({ number }, at) => number > (columns[at - 1]?.number ?? 0))) {
    return undefined;
  }
  // A row of volumes in a map with no header is no header, and nor are numbers that lack their corner cell.
  const label = cells[corner]?.toUpperCase() ?? "";
  const isShifted = first.number > 1 && /^\d+$/.test(label) && Number(label) < first.number;
  return isShifted || (rowNumber(label) ?? Infinity) < firstRow ? undefined : { corner, columns };
}

/** Reads the map whose column numbers are in `rows[top]`, row by row. Each filled cell is the volume for its well. */
export function readPlateMap(
  { rows, delimiter }: Table,
  top: number,
  { corner, columns }: Layout,
  draft: Draft,
  unit?: VolumeUnit,
): void {
  const header = rows[top] ?? [];
  const cornerUnit = unitOfHeading(header[corner] ?? "", top + 1, unit);
  // Anything may be in the corner, so only what speaks of a volume or a unit there can cast doubt.
  let doubt = /vol|体积/i.test(header[corner] ?? "") ? cornerUnit.doubt : undefined;
  const wells: { line: number; to: string; text: string }[] = [];
  const seen = new Set<string>();
  let firstWidth: number | undefined;
  for (const [index, cells] of rows.entries()) {
    const line = index + 1;
    const letter = cells[corner]?.toUpperCase() ?? "";
    if (index === top || !isFilled(cells)) continue;
    if (index < top || rowNumber(letter) === undefined) {
      const hasVolumes = index > top && columns.some((column) => /^[\d.,]+$/.test(cells[column.index] ?? ""));
      if (!hasVolumes || isSummaryLabel(letter)) doubt ??= doubtFromNote(cells, line);
      else if (!plateMapLayout(cells, rows[index + 1] ?? [])) draft.refuse(line, texts.noRowLetter());
      else return draft.refuse(line, texts.secondMap());
      continue;
    }
    firstWidth ??= cells.length;
    const hasStrayNumber = cells.some((cell, at) => at > corner && !header[at] && isNumber(cell));
    if (seen.has(letter)) draft.refuse(line, texts.rowTwice({ letter }));
    else if (hasStrayNumber || cells.length > Math.max(header.length, firstWidth)) draft.refuse(line, texts.tooWide());
    else wells.push(...columns.map(({ index: at, number }) => ({ line, to: letter + number, text: cells[at] ?? "" })));
    seen.add(letter);
  }
  const volumes = new VolumeReader(wells, { stated: cornerUnit.stated, doubt }, delimiter);
  for (const { line, to, text } of wells.filter((well) => well.text !== "")) {
    const volume = volumes.read({ text });
    if (typeof volume === "number") draft.add({ line, volume, to }, (problem) => texts.inWell({ problem, well: to }));
    else draft.refuse(line, texts.inWell({ problem: volume, well: to }));
  }
}
