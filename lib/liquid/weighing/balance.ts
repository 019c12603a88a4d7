import { LhError } from "../../errors";
import { show } from "../../input/text";
import { isUnit } from "./headings";
import { texts } from "./texts";

/** One reading as a balance prints it. */
export interface Reading {
  /** The number with its unit. */
  mass: string;
  kind: "net" | "gross" | "tare";
}

/** MT-SICS and KCP begin with the command and its status, A&D with a header, Mettler's print and SBI with an id. */
const PREFIXES = /^(?:S|SI|SIR|SU|SX|SD|D|ST|US|WT|N|N1|NT|NET|NETTO|G|G#|GS|B|GROSS|T|T1|TA|TR|PT|TARE|A|\*|\?)$/;
const UNSTABLE = /^(?:D|SD|US|\?|\*)$/;
const TARE = /^(?:T|T1|TA|TR|PT|TARE)$/;
const GROSS = /^(?:G|G#|GS|B|GROSS)$/;
const FAULT =
  /^(?:OL\b|(?:S|SI|SX) ?[+\-I]$|S S +Error|E[STL]$|EC,|Stat\b|(?:High|Low|H|L)$|Err(?:or)?\b|(?:Over|Under) ?load)/i;
const READING = /^([^\d+-]*?(?:[NT]1\s[^\d+-]*?)?)([+-]?) *(\d[\d.,]*)[ ,]*([a-zµμ克毫]*)([^\d]*)$/i;
const MAX_READING = 80;

const STATUS_HEADING = /stat(?:us|e)|stab|header|flag|状态|稳定/i;
const STABLE_STATUS = /^(?:ST|S S|stable|稳定)$/i;
const UNSTABLE_STATUS = /^(?:US|D|S +D|\?|\*|unstable|not stable|instabil|dynamic|不稳定?)$/i;

function unstable(row: number, reading: string): LhError {
  return new LhError("INVALID_INPUT", texts.unstable({ row, reading: show(reading) }));
}

function refuseFault(text: string, row: number): void {
  if (FAULT.test(text)) throw new LhError("INVALID_INPUT", texts.balanceFault({ row, reading: show(text) }));
}

/**
 * A line of a Mettler, Kern, A&D, Sartorius or Ohaus balance; undefined for other text.
 * One that is unstable, or an overload, is refused.
 */
export function readReading(text: string, row: number): Reading | undefined {
  if (text.length > MAX_READING) return undefined;
  refuseFault(text, row);
  // A digit in brackets is one that the balance is not verified for.
  const [, before, sign = "", digits = "", unit = "", after = ""] = READING.exec(text.replace(/\[(\d)\]/, "$1")) ?? [];
  if (before === undefined) return undefined;
  const marks = `${before} ${after}`
    .toUpperCase()
    .split(/[\s,:]+/)
    .filter(Boolean);
  if (!marks.every((mark) => PREFIXES.test(mark))) return undefined;
  if (marks.some((mark) => TARE.test(mark))) return { mass: "", kind: "tare" };
  // Sartorius leaves out the unit until the reading is stable.
  const lacksUnit = unit === "" && (marks.length > 0 || /^[+-] {2}/.test(text));
  if (lacksUnit || marks.some((mark) => UNSTABLE.test(mark))) throw unstable(row, text);
  if (marks.length === 0 && unit !== "" && !isUnit(unit, "mass")) return undefined;
  const mass = `${sign}${digits.replace(/,$/, "")} ${unit}`.trim();
  return { mass, kind: marks.some((mark) => GROSS.test(mark)) ? "gross" : "net" };
}

/** The mass in a table's cell, which may hold a balance's whole line. */
export function massIn(cell: string, row: number): string {
  if (/^[\d.,]*$/.test(cell)) return cell;
  const reading = readReading(cell, row);
  return reading && reading.kind !== "tare" ? reading.mass : cell;
}

/** A check that refuses a row whose status column says that its weighing is unstable or an overload. */
export function statusCheck(headings: string[], rows: string[][]): (cells: string[], row: number) => void {
  const columns = headings.flatMap((heading, index) =>
    heading === "" || STATUS_HEADING.test(heading) || rows.some((cells) => STABLE_STATUS.test(cells[index] ?? ""))
      ? index
      : [],
  );
  return (cells, row) => {
    for (const index of columns) {
      const status = cells[index] ?? "";
      const saysNo = /stable|稳定/i.test(headings[index] ?? "") && /^(?:no?|false|0|否)$/i.test(status);
      if (saysNo || UNSTABLE_STATUS.test(status)) throw unstable(row, status);
      if (status.length > 1) refuseFault(status, row);
    }
    const mark = cells.find((cell) => /^(?:unstable|不稳定|S D|[mk]?g \?)$/i.test(cell));
    if (mark) throw unstable(row, mark);
  };
}

/** An A&D line has a comma of its own, which cuts it in two in a comma-separated file. */
export function withReadingJoined(cells: string[], index: number): string[] {
  const [header = "", value = ""] = cells.slice(index, index + 2);
  return /^(?:ST|US|OL)$/.test(header) && /^[+-]\d/.test(value)
    ? cells.toSpliced(index, 2, `${header},${value}`)
    : cells;
}
