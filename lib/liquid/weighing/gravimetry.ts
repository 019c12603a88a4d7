import { LhError } from "../../errors";
import type { Range } from "../../input/quantity";
import type { Phrase } from "../../phrase";
import { interpolate, mean, toDecimals, standardDeviation } from "../statistics";
import { texts } from "./texts";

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
/** What `maxError` may be. Past 25% a volume fails whatever it is. */
export const ERROR_LIMIT: Range = { min: 0, max: 100, unit: "%" };
/** What `volume` may be, up to the largest pump's capacity. */
export const NOMINAL_VOLUME: Range = { min: 1, max: 5000, unit: "µL" };

/** The pump's specification, in %: each row holds from its share of the capacity upwards. */
const SPECIFICATION = [
  { from: 100, cv: 0.5, error: 0.5 },
  { from: 10, cv: 1.0, error: Infinity },
  { from: 2, cv: 1.2, error: Infinity },
];
const TABLE_POINTS = 6;
const MAX_ERROR = 25;
/** A correction under this share of its volume is lost in the scatter of the weighings. */
const LEAST_MEASURABLE = 0.002;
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

function passes({ volume, error, cv }: Omit<Row, "pass">, capacity: number, maxError: number): boolean | null {
  if (Math.abs(error) > Math.min(maxError, MAX_ERROR)) return false;
  const limits = SPECIFICATION.find(({ from }) => volume * 100 >= from * capacity);
  if (!limits) return null;
  if (Math.abs(error) > limits.error) return false;
  return cv === null ? null : cv < limits.cv;
}

/** One row for each volume, smallest first. None passes with an error over `maxError` %. */
export function summarise(weighings: Weighing[], z: number, capacity: number, maxError = MAX_ERROR): Row[] {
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
    return { ...row, pass: passes(row, capacity, maxError) };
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
  const refuse = (cause: Phrase): LhError => new LhError("INVALID_INPUT", cause);
  const far = rows.find(({ error }) => Math.abs(error) > MAX_ERROR);
  if (far) return refuse(texts.errorTooLarge({ volume: far.volume, mean: far.mean, limit: MAX_ERROR }));
  if (rows.length > TABLE_POINTS) return refuse(texts.tooManyVolumes({ count: rows.length, limit: TABLE_POINTS }));
  if (points.length <= TABLE_POINTS) return undefined;
  const kept = pointsNotWeighed(points, rows).map(({ volume }) => volume);
  return refuse(texts.tableFull({ limit: TABLE_POINTS, kept, count: points.length }));
}

/** The volumes whose error is still about what the stored correction was to remove, as if the pump ignored it. */
export function uncorrectedVolumes(stored: TablePoint[], rows: Row[]): number[] {
  return rows.flatMap(({ volume, mean }) => {
    const correction = correctionAt(stored, volume);
    const isMeasurable = Math.abs(correction) >= LEAST_MEASURABLE * volume;
    return isMeasurable && Math.abs((volume - mean) / correction - 1) <= 0.5 ? volume : [];
  });
}
