export const VOLUME_UNITS = ["nL", "µL", "mL"] as const;
export type VolumeUnit = (typeof VOLUME_UNITS)[number];

/** What settles a file that could be read in several ways. */
export interface WorklistOptions {
  volumeColumn?: string;
  fromColumn?: string;
  toColumn?: string;
  unit?: VolumeUnit;
  /** The largest error, in %, that rounding a row to whole µL may cause. */
  rounding: number;
  /** The name of a workbook's sheet. */
  sheet?: string;
}

/** One transfer. */
export interface WorklistRow {
  /** Its line in the file, or its place in a list, from 1. */
  line: number;
  /** Whole µL, 1 or more, after rounding. */
  volume: number;
  from?: string;
  to?: string;
  fromPlate?: string;
  toPlate?: string;
  washBefore?: true;
  /** Only on the last row. */
  washAfter?: true;
}

export interface Worklist {
  rows: WorklistRow[];
  /** The heading that was taken for each of `volume`, `from`, `to`, `fromPlate` and `toPlate`. */
  columns: Record<string, string>;
}
