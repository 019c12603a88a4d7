import { meanings, parseNumeral } from "../numeral";
import { isNotesHeading, isSummaryLabel, MAX_HEADING } from "../table/labels";
import { isFilled, type Table } from "../table/table";
import { show } from "../text";
import { rowNumber } from "../well";
import type { Draft } from "./draft";
import { texts } from "./texts";
import { VolumeReader } from "./volume-reader";
import { doubtFromNote, mentionsOtherUnit, unitOfHeading } from "./volume-unit";
import type { VolumeUnit } from "./worklist";

/** Where a plate map's row letters and numbered columns are. */
interface Layout {
  corner: number;
  columns: { index: number; number: number }[];
}

const MAX_PLATE_COLUMNS = 99;

function numberIn(cell: string): number | undefined {
  const numeral = cell === "" || cell.length > MAX_HEADING ? undefined : parseNumeral(cell);
  return numeral?.unit === "" ? meanings(numeral)[0] : undefined;
}

/** Whether a cell begins with a digit, as a volume does. */
function isNumber(cell = ""): boolean {
  return /^[\d.０-９]/.test(cell);
}

/** The layout, if `cells` has rising column numbers and the row below it begins with a row letter. */
export function plateMapLayout(cells: string[], below: string[]): Layout | undefined {
  const corner = below.findIndex((cell) => cell !== "");
  const firstRow = rowNumber(below[corner]?.toUpperCase() ?? "");
  if (firstRow === undefined) return undefined;
  const columns = cells.flatMap((cell, index) => {
    const number = index > corner ? numberIn(cell) : undefined;
    return number === undefined ? [] : { index, number };
  });
  if (columns.some(({ number }) => !Number.isInteger(number) || number > MAX_PLATE_COLUMNS)) return undefined;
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
  const label = header[corner] ?? "";
  const cornerUnit = unitOfHeading(label, top + 1, unit);
  // Anything may be in the corner, so only what speaks of a volume or a unit there can cast doubt.
  let doubt = /vol|体积/i.test(label) || mentionsOtherUnit(label) ? cornerUnit.doubt : undefined;
  const isKnown = header.map(
    (cell, at) => columns.some(({ index }) => index === at) || isSummaryLabel(cell) || isNotesHeading(cell),
  );
  const wells: { line: number; to: string; text: string }[] = [];
  const seen = new Set<string>();
  let firstWidth: number | undefined;
  for (const [index, cells] of rows.entries()) {
    const line = index + 1;
    const letter = cells[corner]?.toUpperCase() ?? "";
    if (index === top || !isFilled(cells)) continue;
    if (index < top || rowNumber(letter) === undefined) {
      const hasVolumes =
        index > top &&
        columns.some(
          (column) => isNumber(cells[column.index]) && parseNumeral(cells[column.index]?.slice(0, MAX_HEADING) ?? ""),
        );
      if (!hasVolumes || isSummaryLabel(letter)) doubt ??= doubtFromNote(cells, line);
      else if (!plateMapLayout(cells, rows[index + 1] ?? [])) draft.refuse(line, texts.noRowLetter());
      else return draft.refuse(line, texts.secondMap());
      continue;
    }
    firstWidth ??= cells.length;
    const stray = cells.findIndex((cell, at) => at > corner && isNumber(cell) && !isKnown[at]);
    if (seen.has(letter)) draft.refuse(line, texts.rowTwice({ letter }));
    else if (header[stray]) draft.refuse(line, texts.noColumnNumber({ heading: show(header[stray]) }));
    else if (stray >= 0 || cells.length > Math.max(header.length, firstWidth)) draft.refuse(line, texts.tooWide());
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
