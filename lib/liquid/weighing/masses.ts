import { LhError } from "../../errors";
import { refusal } from "../../input/quantity";
import { isNotesHeading, isSummaryLabel, isUnitHeading, MAX_HEADING, plain } from "../../input/table/labels";
import {
  HEADER_WITHIN,
  isFilled,
  listed,
  MAX_COLUMNS,
  MAX_ROWS,
  type Table,
  tooManyRows,
} from "../../input/table/table";
import { show } from "../../input/text";
import { massIn, type Reading, readReading, statusCheck } from "./balance";
import { isUnit, readHeading } from "./headings";
import { type Cell, isSummary, mayHaveSpilled, refuseSpill, type SheetRow } from "./sheet";
import { texts } from "./texts";

/** A column of masses. `volume` is the one in its heading, such as "300uL". */
interface MassColumn {
  index: number;
  unit: string;
  volume?: string;
  /** Whether the heading calls it a mass, as "Mass 2" does and "tip2" does not. */
  named: boolean;
}

const VOLUME_IN_HEADING = /(?:\b(?:at|for)\s*|@\s*)?(\d[\d.,]*\s*(?:[nuµμm]l(?![a-z])|[微毫]升))/i;
const REPEAT =
  /^(?:tip|rep|repeat|replicate|run|trial|ch|channel|test|sample|pump|w|吸头|通道|重复|第) ?#?(?:\d+|[a-l])(?: ?次)?(?: (\S+))?$/;
const OTHER_COLUMN =
  /^(?:|no|nr|n|number|id|index|run|rep|replicate|repeat|trial|tip|well|channel|sample|date|time|timestamp|operator|status|stable|(?:temp|temperature|pressure|humidity|tare|gross)\b.*|[序编]号|次数|日期|时间|状态|(?:温度|气压|[皮毛]重).*)$/;
const TIMESTAMP =
  /^(?:(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z)?)(?:[\s,;T]+|$)){1,2}/i;
/** A line with a mass, or in the layout of A&D or Sartorius, is no title. */
const LIKE_A_READING = /\d\s*[mk]?g\b|^\w\w,[+-]\d|^.{6}[+-] +\d/;

function massColumn(cell: string, index: number): MassColumn | undefined {
  const heading = cell.slice(0, MAX_HEADING);
  const [withVolume = "", volume] = VOLUME_IN_HEADING.exec(heading) ?? [];
  const rest = heading.replace(withVolume, " ").replace(/[([（]\s*[)\]）]/, "");
  if (/^\s*[\d.,+]/.test(rest) && !volume) return undefined;
  const found = readHeading(rest.replace(/#?\d+/, " "));
  if (found?.quantity === "mass")
    return {
      index,
      unit: found.unit,
      volume,
      named: !found.weak || !!volume || isUnit(found.unit, "mass") || /net/i.test(rest),
    };
  const [repeat, unit = ""] = REPEAT.exec(plain(rest)) ?? [];
  return repeat || (volume && plain(rest) === "") ? { index, unit, volume, named: false } : undefined;
}

function massColumns(cells: string[]): MassColumn[] {
  // A row with a number of its own is no header.
  if (cells.some((cell) => /^[+-]?[\d.,]+\s*[mµμu]?g?$/.test(cell.slice(0, MAX_HEADING)))) return [];
  const columns = cells.flatMap((cell, index) => massColumn(cell, index) ?? []);
  // "Weighing" alone on its line is the title of a balance's print.
  if (cells.filter(Boolean).length === 1 && !columns[0]?.named && !/\d/.test(cells.join(""))) return [];
  return columns.some(({ named }) => named) ? columns.filter(({ named, volume }) => named || volume) : columns;
}

/** 3 for a header with a mass and its volume in one heading, 1 for one with only masses, and 0 for any other row. */
export function massHeaderRank(cells: string[]): number {
  const columns = massColumns(cells);
  if (columns.some(({ volume, named }) => volume && (named || columns.length > 1))) return 3;
  return columns.some(({ volume }) => !volume) ? 1 : 0;
}

/** The columns of a header, each with its volume. */
function readHeader(headings: string[], row: number, nominal?: number): (MassColumn & { volume: string })[] {
  const columns = massColumns(headings);
  const unknown = headings.some(
    (heading, index) =>
      !columns.some((column) => column.index === index) &&
      !OTHER_COLUMN.test(plain(heading)) &&
      !isUnitHeading(heading) &&
      !isNotesHeading(heading) &&
      !isSummaryLabel(heading, { isFirst: true, belowSummary: true }),
  );
  if (unknown && !columns.some(({ named }) => named)) {
    throw new LhError("INVALID_INPUT", texts.unknownColumns({ row, headings: listed(headings) }));
  }
  return columns.map((column) => {
    const volume = column.volume ?? nominal?.toString();
    if (volume !== undefined) return { ...column, volume };
    throw new LhError("INVALID_INPUT", texts.needsVolume({ row, heading: show(headings[column.index]) }));
  });
}

/** The weighings of a table whose header, in `rows[top]`, has one or several columns of masses and none of volumes. */
export function readMassColumns({ rows, delimiter }: Table, top: number, nominal?: number): SheetRow[] {
  let headings = rows[top] ?? [];
  let columns = readHeader(headings, top + 1, nominal);
  const checkStatus = statusCheck(headings, rows.slice(top, top + HEADER_WITHIN));
  const weighings: SheetRow[] = [];
  let inSummary = false;
  let spilledRow: number | undefined;
  for (const [index, cells] of rows.entries()) {
    const row = index + 1;
    if (index <= top || !isFilled(cells) || /^#\s/.test(cells[0] ?? "")) continue;
    const values = columns.map((column) => cells[column.index] ?? "");
    if (values.some(Boolean) && values.every((value) => /^-?$/.test(value) || isUnit(value, "mass"))) {
      columns = columns.map((column, place) => ({ ...column, unit: values[place]?.replace("-", "") || column.unit }));
      continue;
    }
    if (!values.some((value) => /^[\d.,]+$/.test(value)) && massHeaderRank(cells) > 0) {
      [headings, columns] = [cells, readHeader(cells, row, nominal)];
      continue;
    }
    inSummary = isSummary(columns.at(-1)?.index ?? 0, cells, inSummary);
    if (inSummary) continue;
    if (weighings.length > MAX_ROWS) throw tooManyRows();
    checkStatus(cells, row);
    const masses = values.map((value) => massIn(value, row));
    const isRemark = cells.filter(Boolean).length === 1 && !/\d|^#/.test(cells.join(""));
    if (isRemark) continue;
    if (cells.slice(headings.length).some((cell) => cell !== "" && !isUnit(cell, "mass"))) {
      throw new LhError("INVALID_INPUT", delimiter === "," ? texts.tooWideWithCommas({ row }) : texts.tooWide({ row }));
    }
    for (const [place, { index: at, unit, volume }] of columns.entries()) {
      const text = masses[place] ?? "";
      // Columns may differ in length, but a lone one has no gaps.
      if (text === "" && columns.length > 1) continue;
      const beside = cells[at + 1] ?? "";
      const isMass = columns[place + 1]?.index === at + 1;
      if (!isMass && mayHaveSpilled(headings, at, cells, delimiter)) spilledRow ??= row;
      const units = [unit, isUnit(beside, "mass") || isUnitHeading(headings[at + 1] ?? "") ? beside : ""];
      weighings.push({ row, volume: { text: volume, units: [] }, mass: { text, units: units.filter(Boolean) } });
    }
  }
  refuseSpill(weighings, spilledRow);
  return weighings;
}

/** The readings on one line of a file with no header. Several need decimals, so that none can be a volume or a count. */
function readingsOf(line: string, row: number): Reading[] {
  const text = line.trim().replace(TIMESTAMP, "");
  const parts = text
    .split(/[\t;]|,(?=\s*\d+\.)/)
    .map((part) => part.trim())
    .filter(Boolean);
  if (parts.length > 1 && parts.every((part) => /^\d+[.,]\d+$/.test(part))) {
    return parts.map((mass) => ({ mass, kind: "net" }));
  }
  const reading = readReading(parts.join(" "), row);
  if (reading) return [reading];
  if (isSummaryLabel(/^\D*/.exec(text)?.[0] ?? "", { isFirst: true, belowSummary: true }) || /^#\s/.test(text))
    return [];
  if (!/^[+-]?\s*[\d.]/.test(text) && !LIKE_A_READING.test(text)) return [];
  throw refusal(line.trim(), texts.inRow({ quantity: texts.mass(), row }), texts.giveOneReading());
}

/** Columns called "A,B,C" or "Spitze1,Spitze2" are repeats. Under other unknown names, one may be a volume or a tare. */
function refuseUnknownHeader(lines: string[], firstRow: number, width: number): void {
  const row = lines.slice(0, firstRow - 1).findLastIndex((line) => line.trim() !== "") + 1;
  const headings = (lines[row - 1] ?? "").split(/[\t;,]/, MAX_COLUMNS).filter(Boolean);
  const stems = new Set(headings.map((heading) => plain(heading).replace(/\d+|\b[a-z]$/g, "")));
  if (headings.length !== width || stems.size < 2) return;
  throw new LhError("INVALID_INPUT", texts.unknownColumns({ row, headings: listed(headings) }));
}

/** The weighings of a balance's output, or of any file with one mass a line. Titles and dates are passed over. */
export function readMassLines(lines: string[], nominal: number): SheetRow[] {
  const readings = lines.flatMap((line, index) =>
    readingsOf(line, index + 1).map((reading) => ({ ...reading, row: index + 1 })),
  );
  const firstRow = readings[0]?.row ?? 0;
  const width = readings.filter(({ row }) => row === firstRow).length;
  if (width > 1) refuseUnknownHeader(lines, firstRow, width);
  const kind = readings.some((reading) => reading.kind === "net") ? "net" : "gross";
  const masses = readings.filter((reading) => reading.kind === kind);
  const bare = masses.find(({ mass }) => !/\p{L}/u.test(mass));
  if (bare && masses.some(({ mass }) => /\p{L}/u.test(mass))) {
    throw new LhError("INVALID_INPUT", texts.unstable({ row: bare.row, reading: show(bare.mass) }));
  }
  const volume: Cell = { text: String(nominal), units: [] };
  return masses.map(({ row, mass }) => ({ row, volume, mass: { text: mass, units: [] } }));
}
