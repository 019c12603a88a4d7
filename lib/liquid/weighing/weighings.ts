import { LhError } from "../../errors";
import { type DecimalMark, decimalMarkShown, meanings, type Numeral, parseNumeral } from "../../input/numeral";
import { readList, readNumber, readObject, readWhole, refusal, show } from "../../input/quantity";
import { linesOf, splitText } from "../../input/table/delimited-text";
import { isJsonList, openFile } from "../../input/table/open-file";
import { findHeader, HEADER_WITHIN, MAX_LINES, MAX_ROWS, Table, tooManyRows } from "../../input/table/table";
import { MAX_DOCUMENT, MAX_VALUE, textOf } from "../../input/text";
import { texts as inputTexts } from "../../input/texts";
import { type Conversion, conversion, convert } from "../../input/units";
import type { Text } from "../../phrase";
import { median } from "../statistics";
import type { Weighing } from "./gravimetry";
import { type Quantity, UNIT_OF } from "./headings";
import { massHeaderRank, readMassColumns, readMassLines } from "./masses";
import { namesVolumeAndMass, readSheet, type SheetRow } from "./sheet";
import { texts } from "./texts";

/** In µL or mg: twice what the largest pump holds. */
const MAX_AMOUNT = 10_000;
/** A mass this many times more or less than the others at its volume is a total or a deviation, whatever its label. */
const STRAY_FACTOR = 4;

/** A cell whose unit is known, but perhaps not yet its decimal mark. */
interface Amount {
  text: string;
  what: Text;
  /** In µL or mg, by each decimal mark that gives a possible amount. */
  values: Numeral["values"];
}

const VOLUME_AND_MASS_RANK = 2;

function inRow(quantity: Quantity, row: number): Text {
  return texts.inRow({ quantity: texts[quantity](), row });
}

function checked(volume: unknown, mass: unknown, name: (quantity: Quantity) => Text, capacity: number): Weighing {
  const weighing = {
    volume: readWhole(volume, name("volume"), { min: 1, max: capacity, unit: "µL" }),
    mass: readNumber(mass, name("mass"), "mg"),
  };
  if (weighing.mass > 0 && weighing.mass <= MAX_AMOUNT) return weighing;
  throw refusal(`${weighing.mass} mg`, name("mass"), texts.giveNetMass({ limit: MAX_AMOUNT }));
}

function commonUnit(units: string[], quantity: Quantity, text: string, what: Text): Conversion {
  const [first = { factor: 1, shift: 0 }, ...others] = units.map((unit) => {
    const found = conversion(unit, UNIT_OF[quantity]);
    if (!found) throw refusal(text, what, texts.otherUnit({ written: show(unit), unit: UNIT_OF[quantity] }));
    return found;
  });
  const other = others.findIndex(({ factor }) => factor !== first.factor);
  if (other < 0) return first;
  throw refusal(text, what, texts.twoUnits({ first: show(units[0]), second: show(units[other + 1]) }));
}

function amountOf(row: SheetRow, quantity: Quantity): Amount {
  const { text, units } = row[quantity];
  const what = inRow(quantity, row.row);
  const numeral = text.length > MAX_VALUE ? undefined : parseNumeral(text);
  if (!numeral) throw refusal(text, what, texts.giveNumber());
  const unit = commonUnit(numeral.unit ? [...units, numeral.unit] : units, quantity, text, what);
  const all = Object.entries(numeral.values).map(([mark, value]) => [mark, convert(value, unit)] as const);
  const possible = all.filter(([, value]) => value <= MAX_AMOUNT);
  return { text, what, values: Object.fromEntries(possible.length > 0 ? possible : all) };
}

/** The decimal mark that the file's unmistakable numbers show, if they agree. */
function decimalMarkOf(amounts: Amount[], delimiter?: string): DecimalMark | undefined {
  const hasComma = amounts.some(({ text }) => text.includes(","));
  return decimalMarkShown(amounts) ?? ((delimiter ?? ",") === "," && !hasComma ? "." : undefined);
}

/** "1,002" is read by the file's decimal mark, and only if the other number of its row bears that out. */
function resolve(amount: Amount, partner: Amount, mark?: DecimalMark): number | undefined {
  const [small, large] = meanings(amount);
  if (large === undefined) return small;
  const [value, beside] = mark ? [amount.values[mark], partner.values[mark] ?? meanings(partner)[0]] : [];
  if (value !== undefined && beside !== undefined && Math.abs(Math.log10(value / beside)) < 1) return value;
  throw refusal(amount.text, amount.what, texts.ambiguous({ small: small ?? large, large }));
}

function fromRows(rows: SheetRow[], capacity: number, delimiter?: string): Weighing[] {
  if (rows.length > MAX_ROWS) throw tooManyRows();
  const read = rows.map((row) => ({ row: row.row, volume: amountOf(row, "volume"), mass: amountOf(row, "mass") }));
  const mark = decimalMarkOf(
    read.flatMap(({ volume, mass }) => [volume, mass]),
    delimiter,
  );
  const weighings = read.map(({ row, volume, mass }) =>
    checked(resolve(volume, mass, mark), resolve(mass, volume, mark), (quantity) => inRow(quantity, row), capacity),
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
    throw refusal(`${mass} mg`, inRow("mass", rows[index]?.row ?? 0), texts.farFromOthers({ volume }));
  }
}

function fromList(input: unknown, capacity: number, nominal?: number): Weighing[] {
  const list = readList(input, inputTexts.payload());
  if (list.length > MAX_ROWS) throw refusal(list, inputTexts.payload(), texts.tooManyWeighings({ limit: MAX_ROWS }));
  return Array.from(list, (item, index) => {
    const number = index + 1;
    const isMass =
      nominal !== undefined && (typeof item === "number" || (typeof item === "string" && !item.includes("{")));
    const { volume = nominal, mass } = isMass ? { mass: item } : readObject(item, texts.weighing({ number }));
    return checked(volume, mass, (quantity) => texts.ofWeighing({ quantity: texts[quantity](), number }), capacity);
  });
}

function headerRank(cells: string[]): number {
  const rank = massHeaderRank(cells);
  return rank < VOLUME_AND_MASS_RANK && namesVolumeAndMass(cells) ? VOLUME_AND_MASS_RANK : rank;
}

function fromFile(file: Table | string, capacity: number, nominal?: number): Weighing[] {
  const table = typeof file === "string" ? splitText(file, headerRank) : file;
  const header = table && findHeader(table.rows, headerRank);
  const lines =
    typeof file === "string" ? linesOf(file.trimEnd(), MAX_LINES) : file.rows.map((cells) => cells.join("\t"));
  if ((table?.rows ?? lines).length > MAX_ROWS) throw tooManyRows();
  if (table && header) {
    const rows =
      header.rank === VOLUME_AND_MASS_RANK ? readSheet(table) : readMassColumns(table, header.index, nominal);
    return fromRows(rows, capacity, table.delimiter);
  }
  if (nominal !== undefined) return fromRows(readMassLines(lines, nominal), capacity);
  const start = show(lines.slice(0, HEADER_WITHIN).join(" ").trim());
  throw new LhError("INVALID_INPUT", texts.noHeader({ start, rows: HEADER_WITHIN }));
}

/**
 * Reads `[{volume, mass}]`, its JSON, a table or a balance's output. `capacity` is the pump's, and `nominal` is the
 * volume of weighings that name none; both in µL.
 */
export function readWeighings(input: unknown, capacity: number, nominal?: number): Weighing[] {
  const file = input instanceof Table ? input : textOf(input, MAX_DOCUMENT);
  const isEmpty = typeof file === "string" ? file.trim() === "" : !file;
  if (isEmpty && !Array.isArray(input)) throw refusal(input, inputTexts.payload(), texts.giveWeighings());
  const isList = !file || (typeof file === "string" && isJsonList(file));
  const weighings = isList ? fromList(input, capacity, nominal) : fromFile(file, capacity, nominal);
  if (weighings.length > 0) return weighings;
  throw new LhError("INVALID_INPUT", texts.noWeighings());
}

/** `readWeighings` for a message's payload, which may be a workbook too. */
export async function loadWeighings(
  payload: unknown,
  capacity: number,
  { volume, sheet }: { volume?: number; sheet?: string } = {},
): Promise<Weighing[]> {
  const nominal = volume === undefined ? undefined : readWhole(volume, "volume", { min: 1, max: capacity, unit: "µL" });
  return readWeighings((await openFile(payload, sheet)) ?? payload, capacity, nominal);
}
