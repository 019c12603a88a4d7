import { LhError } from "../../errors";
import { type DecimalMark, meanings, type Numeral, parseNumeral } from "../../input/numeral";
import { readList, readNumber, readObject, readWhole, refusal, show } from "../../input/quantity";
import { median } from "../statistics";
import { isLongerThan, MAX_DOCUMENT, MAX_VALUE, textOf } from "../../input/text";
import { type Conversion, conversion, convert } from "../../input/units";
import type { Weighing } from "./gravimetry";
import { type Quantity, UNIT_OF } from "./headings";
import { MAX_ROWS, readSheet, type SheetRow } from "./sheet";

/** In µL or mg: twice what the largest pump holds. */
const MAX_AMOUNT = 10_000;
/** A mass this many times more or less than the others at its volume is a total or a deviation, whatever its label. */
const STRAY_FACTOR = 4;

/** A cell whose unit is known, but perhaps not yet its decimal mark. */
interface Amount {
  text: string;
  what: string;
  /** In µL or mg, by each decimal mark that gives a possible amount. */
  values: Numeral["values"];
}

function checked(volume: unknown, mass: unknown, where: string, capacity: number): Weighing {
  const weighing = {
    volume: readWhole(volume, `the volume ${where}`, { min: 1, max: capacity, unit: "µL" }),
    mass: readNumber(mass, `the mass ${where}`, "mg"),
  };
  if (weighing.mass > 0 && weighing.mass <= MAX_AMOUNT) return weighing;
  throw refusal(
    `${weighing.mass} mg`,
    `the mass ${where}`,
    `give one stroke's net mass, over 0 and up to ${MAX_AMOUNT} mg`,
  );
}

function commonUnit(units: string[], quantity: Quantity, text: string, what: string): Conversion {
  const [first = { factor: 1, shift: 0 }, ...others] = units.map((unit) => {
    const found = conversion(unit, UNIT_OF[quantity]);
    if (!found) throw refusal(text, what, `its unit ${show(unit)} does not convert to ${UNIT_OF[quantity]}`);
    return found;
  });
  if (others.every(({ factor }) => factor === first.factor)) return first;
  throw refusal(text, what, `it is marked as both ${units.map(show).join(" and ")}; keep one unit`);
}

function amountOf(row: SheetRow, quantity: Quantity): Amount {
  const { text, units } = row[quantity];
  const what = `the ${quantity} in row ${row.row}`;
  const numeral = text.length > MAX_VALUE ? undefined : parseNumeral(text);
  if (!numeral) throw refusal(text, what, "give a number, or remove the row");
  const unit = commonUnit(numeral.unit ? [...units, numeral.unit] : units, quantity, text, what);
  const all = Object.entries(numeral.values).map(([mark, value]) => [mark, convert(value, unit)] as const);
  const possible = all.filter(([, value]) => value <= MAX_AMOUNT);
  return { text, what, values: Object.fromEntries(possible.length > 0 ? possible : all) };
}

/** The decimal mark that the file's unmistakable numbers show, if they agree. */
function decimalMarkOf(amounts: Amount[], delimiter: string): DecimalMark | undefined {
  const shown = (mark: DecimalMark, other: DecimalMark): boolean =>
    amounts.some(({ values }) => mark in values && !(other in values));
  const [point, comma] = [shown(".", ","), shown(",", ".")];
  if (point !== comma) return point ? "." : ",";
  const hasComma = amounts.some(({ text }) => text.includes(","));
  return delimiter === "," && !hasComma ? "." : undefined;
}

/** "1,002" is read by the file's decimal mark, and only if the other number of its row bears that out. */
function resolve(amount: Amount, partner: Amount, mark?: DecimalMark): number | undefined {
  const [small, large] = meanings(amount);
  if (large === undefined) return small;
  const [value, beside] = mark ? [amount.values[mark], partner.values[mark] ?? meanings(partner)[0]] : [];
  if (value !== undefined && beside !== undefined && Math.abs(Math.log10(value / beside)) < 1) return value;
  const fix = "write it with no thousands mark, or with a fourth decimal";
  throw refusal(amount.text, amount.what, `that is ambiguous, since it may mean ${small} or ${large}; ${fix}`);
}

function fromCsv(text: string, capacity: number): Weighing[] {
  const { delimiter, rows } = readSheet(text);
  const read = rows.map((row) => ({ row: row.row, volume: amountOf(row, "volume"), mass: amountOf(row, "mass") }));
  const mark = decimalMarkOf(
    read.flatMap(({ volume, mass }) => [volume, mass]),
    delimiter,
  );
  const weighings = read.map(({ row, volume, mass }) =>
    checked(resolve(volume, mass, mark), resolve(mass, volume, mark), `in row ${row}`, capacity),
  );
  refuseStrays(weighings, rows);
  return weighings;
}

function refuseStrays(weighings: Weighing[], rows: SheetRow[]): void {
  const massesAt = new Map<number, number[]>(weighings.map(({ volume }) => [volume, []]));
  for (const { volume, mass } of weighings) massesAt.get(volume)?.push(mass);
  const usualAt = new Map([...massesAt].map(([volume, masses]) => [volume, median(masses)]));
  for (const [index, { volume, mass }] of weighings.entries()) {
    const usual = usualAt.get(volume) ?? mass;
    if (Math.max(mass / usual, usual / mass) <= STRAY_FACTOR) continue;
    const cause = `that is far from the other masses at ${volume} µL; remove the row if it is a summary or a failed stroke`;
    throw refusal(`${mass} mg`, `the mass in row ${rows[index]?.row}`, cause);
  }
}

function fromList(input: unknown, capacity: number): Weighing[] {
  const list = readList(input, "the payload");
  if (list.length > MAX_ROWS) throw refusal(list, "the payload", `that is past the limit of ${MAX_ROWS} weighings`);
  return Array.from(list, (item, index) => {
    const { volume, mass } = readObject(item, `weighing ${index + 1}`);
    return checked(volume, mass, `of weighing ${index + 1}`, capacity);
  });
}

/** From `[{volume, mass}]`, the same as JSON, or CSV; as text or a Buffer. `capacity` is the pump's, in µL. */
export function readWeighings(input: unknown, capacity: number): Weighing[] {
  if (isLongerThan(MAX_DOCUMENT, input)) {
    throw new LhError("INVALID_INPUT", "the weighings are over the limit of 10 MB: check that it is the right file");
  }
  const text = textOf(input, MAX_DOCUMENT);
  if (!Array.isArray(input) && !text?.trim()) {
    throw refusal(input, "the payload", "give weighings as [{volume, mass}] in µL and mg, or as CSV");
  }
  if (text?.startsWith("PK\x03\x04")) {
    throw new LhError("INVALID_INPUT", "the weighings are a workbook or a ZIP file: save the sheet as CSV");
  }
  const isCsv = text !== undefined && !/^\s*\[\s*[{\]]/.test(text);
  const weighings = isCsv ? fromCsv(text, capacity) : fromList(input, capacity);
  if (weighings.length > 0) return weighings;
  throw new LhError("INVALID_INPUT", "there are no weighings: give at least one volume with its mass");
}
