import type { Text } from "../../phrase";
import { refusalText } from "../quantity";
import { isNotesHeading } from "../table/labels";
import { isFilled } from "../table/table";
import { MAX_VALUE, show } from "../text";
import { readWell } from "../well";
import { type Columns, findColumns, SIDES } from "./columns";
import type { Draft } from "./draft";
import { volumeUnitOf } from "./headings";
import { SummaryRows } from "./summary-rows";
import { texts } from "./texts";
import { type VolumeCell, VolumeReader } from "./volume-reader";
import { type ColumnUnit, doubtFromNote, unitOfHeading } from "./volume-unit";
import type { WorklistOptions, WorklistRow } from "./worklist";

/** A header and the rows below it, with one transfer a row. */
export interface List {
  headings: string[];
  /** The header's line, or 0 where the headings are the keys of objects. */
  line: number;
  /** Only a row made from an object has holes, where it lacks a key. */
  rows: string[][];
  delimiter?: string;
  /** What a title says against µL. */
  doubt?: ColumnUnit["doubt"];
}

/** A placeholder, a spreadsheet's error, or the start of a row that may have been commented out. */
const NOT_A_NAME = /^[-–—]?$|^#\p{L}|\p{Cc}/u;
/** "# 1" is a sample's number. */
const COMMENT = /^#(?:\s(?!\d+$)|$)/;

/** Reads the rows of one list into a draft. */
export class ListReader {
  readonly columns: Columns;
  private readonly wellColumns: number[];
  /** The columns of wells and plates that some row fills. One that none fills is as good as absent. */
  private readonly used: Set<number>;
  private readonly hasNamedWells: boolean;
  private readonly summaries: SummaryRows;
  /** Of the rows with a volume, one with the fewest cells. */
  private shortest?: string[];

  constructor(
    private readonly list: List,
    private readonly options: WorklistOptions,
  ) {
    const { headings, line, rows } = list;
    this.columns = findColumns(headings, line, rows, options);
    const { from = [], to = [], fromPlate = [], toPlate = [], volume } = this.columns;
    this.wellColumns = [...from, ...to];
    this.used = new Set(
      this.wellColumns.concat(fromPlate, toPlate).filter((index) => rows.some((cells) => cells[index])),
    );
    const wells = this.wellColumns.filter((index) => this.used.has(index));
    this.summaries = new SummaryRows(rows, { volume, wells, destination: to[0] });
    const lastWell = this.wellColumns.at(-1) ?? -1;
    this.hasNamedWells = rows.some(
      (cells) =>
        /^\d/.test(cells[volume] ?? "") && cells[lastWell] && !this.hasGridWell(cells) && !this.isSummary(cells),
    );
  }

  /** The heading that was taken for each value. */
  headingsTaken(): Record<string, string> {
    const taken = (["volume", "from", "to", "fromPlate", "toPlate"] as const).map((key) => {
      const indexes = [this.columns[key] ?? []].flat().filter((index) => key === "volume" || this.used.has(index));
      return [key, indexes.map((index) => this.list.headings[index]).join(" + ")] as const;
    });
    return Object.fromEntries(taken.filter(([, heading]) => heading !== ""));
  }

  readInto(draft: Draft): void {
    const { headings, line: headerLine, rows, delimiter } = this.list;
    let unit = unitOfHeading(headings[this.columns.volume] ?? "", headerLine, this.options.unit);
    let { doubt } = this.list;
    const transfers: (VolumeCell & { line: number; cells: string[] })[] = [];
    for (const [index, cells] of rows.entries()) {
      const line = headerLine + index + 1;
      const text = cells[this.columns.volume] ?? "";
      const isObject = headerLine === 0;
      if (!isObject && !isFilled(cells)) continue;
      if (!isObject && transfers.length === 0 && volumeUnitOf(text) && !this.hasGridWell(cells)) {
        unit = unitOfHeading(text, line, unit.stated);
      } else if (!isObject && this.isNote(cells, text)) {
        doubt ??= doubtFromNote(cells, line);
      } else {
        if (/^\d/.test(text) && cells.length < (this.shortest?.length ?? Infinity)) this.shortest = cells;
        transfers.push({ line, cells, text, unit: cells[this.columns.unit ?? -1] });
      }
    }
    draft.expect(transfers.length);
    const volumes = new VolumeReader(
      transfers,
      { ...unit, doubt: unit.doubt ?? doubt, rowsAreSeparate: headerLine === 0 },
      delimiter,
    );
    for (const transfer of transfers) {
      const { line, cells } = transfer;
      const volume = this.shapeProblem(cells) ?? volumes.read(transfer);
      if (volume === 0) continue;
      const row = typeof volume === "number" ? { line, volume } : undefined;
      const problem = row ? this.addPlaces(row, cells) : (volume as Text);
      if (problem !== undefined) draft.refuse(line, problem);
      else if (row) draft.add(row);
    }
  }

  private hasGridWell(cells: string[]): boolean {
    return this.summaries.hasGridWell(cells);
  }

  private isSummary(cells: string[]): boolean {
    return this.summaries.kindOf(cells) === "summary";
  }

  /** Whether a row is a comment, a total or a remark. A well with no volume is none of these. */
  private isNote(cells: string[], volume: string): boolean {
    if (COMMENT.test(cells[0] ?? "") || this.isSummary(cells)) return true;
    if (volume !== "" || this.hasGridWell(cells) || this.hasOtherDelimiter(cells)) return false;
    const wells = this.wellColumns.map((index) => cells[index] ?? "").filter(Boolean);
    if (this.wellColumns.length === 0)
      return cells.filter(Boolean).length === 1 && /^\D+ \D+$/.test(cells.join("").slice(0, MAX_VALUE));
    return wells.length === 0 || (!this.hasNamedWells && !wells.some((well) => /^(?:\d+|[a-z])$/i.test(well)));
  }

  private hasOtherDelimiter(cells: string[]): boolean {
    const [first = ""] = cells;
    return (
      this.list.delimiter !== undefined &&
      this.list.headings.length > 1 &&
      cells.length === 1 &&
      /[\t;,|]\s*[\d.,]+\s*(?:[\t;,|]|$)|^\d[\d.]*[\t;,|]/.test(first.slice(0, MAX_VALUE))
    );
  }

  /** An unquoted decimal comma in a comma-separated file makes two cells of one number. */
  private shapeProblem(cells: string[]): Text | undefined {
    const { headings, delimiter } = this.list;
    if (this.list.line > 0 && this.summaries.kindOf(cells) === "unclear") {
      return texts.totalOrTransfer({ label: show(cells.find(Boolean)) });
    }
    if (delimiter === undefined) return undefined;
    if (this.hasOtherDelimiter(cells)) return texts.otherDelimiter();
    const isWider = cells.length > headings.length;
    if (isWider && isFilled(cells.slice(headings.length))) return texts.tooWide();
    const { volume } = this.columns;
    if (delimiter !== "," || !/^\d+,\d+$/.test(`${cells[volume]},${cells[volume + 1]}`)) return undefined;
    const next = headings[volume + 1] ?? "";
    const isWiderThanFirst = isWider && (this.list.rows.length === 1 || cells.length !== this.list.rows[0]?.length);
    if (isWiderThanFirst || next === "" || isNotesHeading(next) || cells[volume + 1] === "000") {
      return texts.decimalComma();
    }
    return this.mayBeShifted(cells) ? texts.shiftedByComma() : undefined;
  }

  /** Where rows leave out their last empty cells, a split number fills one more, and the row is no wider than the header. */
  private mayBeShifted(cells: string[]): boolean {
    const { shortest = cells, columns } = this;
    const endsWithText = /\p{L}/u.test(cells.at(-1) ?? "");
    return cells.length > shortest.length && !(endsWithText && /^\d+$/.test(shortest[columns.volume + 1] ?? ""));
  }

  /** Puts the wells and plates on a row, or says what is wrong with one. */
  private addPlaces(row: WorklistRow, cells: string[]): Text | undefined {
    const wrong = (index: number, cause: Text): Text =>
      refusalText(cells[index], texts.column({ heading: show(this.list.headings[index]) }), cause);
    const isBad = (name: string): boolean => name.length > MAX_VALUE || NOT_A_NAME.test(name);
    for (const side of SIDES) {
      const [index = -1, second] = this.columns[side] ?? [];
      const name = (cells[index] ?? "") + (cells[second ?? -1] ?? "");
      let isOnPlate = false;
      // An object may leave out its source, but a dose needs its destination.
      if (this.used.has(index) && (side === "to" || this.list.line > 0 || index in cells)) {
        if (isBad(name)) return wrong(index, texts.giveName());
        const well = readWell(name);
        isOnPlate = well.row !== undefined;
        if (second !== undefined && !isOnPlate) return wrong(index, texts.giveRowLetter());
        row[side] = well.well;
      }
      const plateIndex = this.columns[`${side}Plate`] ?? -1;
      const plate = cells[plateIndex] ?? "";
      // A trough needs no plate. For a well, an empty cell may or may not mean the plate above.
      if (!this.used.has(plateIndex) || (plate === "" && (!isOnPlate || this.list.line === 0))) continue;
      if (isBad(plate)) return wrong(plateIndex, texts.giveName());
      row[`${side}Plate`] = plate;
    }
    return undefined;
  }
}
