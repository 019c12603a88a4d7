import { LhError } from "../../errors";
import type { Range } from "../../input/quantity";
import { interpolate, mean, toDecimals, standardDeviation } from "../statistics";

/** The µL asked for, and the mg of water that came. */
export interface Weighing {
  volume: number;
  mass: number;
}

/** The weighings of one volume. `mean` is in µL, `error` and `cv` in %. */
export interface Row {
  volume: number;
  n: number;
  mean: number;
  error: number;
  /** Null for a single weighing. */
  cv: number | null;
  /** Null where the specification sets no limit, or a single weighing cannot show that it is met. */
  pass: boolean | null;
}

/** A point of the pump's calibration table, in µL. */
export interface TablePoint {
  volume: number;
  correction: number;
}

/** Where the formulas for the two densities hold. */
export const WATER_TEMPERATURE: Range = { min: 0, max: 40, unit: "°C" };
export const AIR_PRESSURE: Range = { min: 500, max: 1200, unit: "hPa" };

/** The pump's specification, in %: each row holds from its share of the capacity upwards. */
const SPECIFICATION = [
  { from: 100, cv: 0.5, error: 0.5 },
  { from: 10, cv: 1.0, error: Infinity },
  { from: 2, cv: 1.2, error: Infinity },
];
const TABLE_POINTS = 6;
const MAX_ERROR = 25;
const HUMIDITY = 50;
/** kg/m³, of the weights that a balance is adjusted with. */
const STEEL = 8000;

/** µL of water for each mg that a balance shows, allowing for the buoyancy of air. */
export function zFactor(celsius: number, hPa: number): number {
  // Tanaka's formula for water and the short CIPM formula for moist air, in kg/m³.
  const water = 999.97495 * (1 - ((celsius - 3.983035) ** 2 * (celsius + 301.797)) / (522528.9 * (celsius + 69.34881)));
  const air = (0.34848 * hPa - 0.009 * HUMIDITY * Math.exp(0.061 * celsius)) / (273.15 + celsius);
  return (1000 * (1 - air / STEEL)) / (water - air);
}

function passes({ volume, error, cv }: Omit<Row, "pass">, capacity: number): boolean | null {
  const limits = SPECIFICATION.find(({ from }) => volume * 100 >= from * capacity);
  if (!limits) return null;
  if (Math.abs(error) > limits.error) return false;
  return cv === null ? null : cv < limits.cv;
}

/** One row for each volume, smallest first. */
export function summarise(weighings: Weighing[], z: number, capacity: number): Row[] {
  const delivered = new Map<number, number[]>();
  for (const { volume, mass } of weighings) {
    const volumes = delivered.get(volume) ?? [];
    delivered.set(volume, volumes);
    volumes.push(mass * z);
  }
  const rows = [...delivered].map(([volume, volumes]) => {
    const average = mean(volumes);
    const row = {
      volume,
      n: volumes.length,
      mean: toDecimals(4, average),
      error: toDecimals(4, (100 * (average - volume)) / volume),
      cv: volumes.length > 1 ? toDecimals(4, (100 * standardDeviation(volumes)) / average) : null,
    };
    return { ...row, pass: passes(row, capacity) };
  });
  return rows.sort((a, b) => a.volume - b.volume);
}

/** The correction that a table made at a volume, which the weighings therefore already hold. */
function correctionAt(table: TablePoint[], volume: number): number {
  const points = [{ volume: 0, correction: 0 }, ...table].sort((a, b) => a.volume - b.volume);
  return interpolate(
    points.map((point) => point.volume),
    points.map((point) => point.correction),
    volume,
  );
}

export function pointsNotWeighed(stored: TablePoint[], rows: Row[]): TablePoint[] {
  return stored.filter((point) => !rows.some((row) => row.volume === point.volume));
}

/** The table that makes up for the rows' errors, to the nL. Stored points at other volumes stay. */
export function correctedTable(stored: TablePoint[], rows: Row[]): TablePoint[] {
  const weighed = rows.map(({ volume, mean }) => ({
    volume,
    correction: toDecimals(3, correctionAt(stored, volume) + volume - mean),
  }));
  return [...pointsNotWeighed(stored, rows), ...weighed].sort((a, b) => a.volume - b.volume);
}

/** Why these rows must not become a table, if there is a reason. */
export function objection(rows: Row[], points: TablePoint[] = []): LhError | undefined {
  const refuse = (cause: string): LhError => new LhError("INVALID_INPUT", cause);
  const far = rows.find(({ error }) => Math.abs(error) > MAX_ERROR);
  if (far) {
    return refuse(
      `${far.volume} µL weighed as ${far.mean} µL, an error over ${MAX_ERROR}%, which no table should hide: ` +
        "check the unit of the masses (mg unless one is given), and look for a leak or a clog",
    );
  }
  if (rows.length > TABLE_POINTS) {
    return refuse(`${rows.length} volumes were weighed, but a table holds ${TABLE_POINTS}: leave some out`);
  }
  if (points.length <= TABLE_POINTS) return undefined;
  const kept = pointsNotWeighed(points, rows).map(({ volume }) => volume);
  return refuse(
    `a table holds ${TABLE_POINTS} volumes, but with the stored ones (${kept.join(", ")} µL) there would be ` +
      `${points.length}: weigh at the stored volumes, or start a new table with "fresh"`,
  );
}
