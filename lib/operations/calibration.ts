import { isDeepStrictEqual } from "node:util";
import type { Job } from "../devices/base/job";
import { TABLE_COUNT, type Calibration, type CalibrationSlot } from "../devices/pump/fields";
import type { Pump } from "../devices/pump/pump";
import { LhError } from "../errors";
import { toDecimals } from "../liquid/statistics";
import * as gravimetry from "../liquid/weighing/gravimetry";
import { loadWeighings } from "../liquid/weighing/weighings";
import { readInRange, readWhole } from "../input/quantity";
import { sentences } from "../phrase";
import { texts } from "./calibration-texts";

export interface CalibrationOptions extends CalibrationSlot {
  /** Of the water, in °C. */
  temperature: number;
  /** Of the air, in hPa. */
  pressure: number;
  write: boolean;
  /** Start a new table, because the stored one was not in effect during the weighing. */
  fresh: boolean;
  /** In %. A volume with a larger error does not pass. */
  maxError?: number;
  /** The nominal µL, for weighings that have only masses. */
  volume?: number;
  /** The name of a workbook's sheet. */
  sheet?: string;
}

export interface CalibrationResult {
  rows: gravimetry.Row[];
  points: gravimetry.TablePoint[];
  written: boolean;
  /** After a write, what makes the table take effect. */
  next?: string;
  /** The stored points that a fresh table left out. */
  dropped?: gravimetry.TablePoint[];
}

async function storedPoints(pump: Pump, slot: CalibrationSlot, job: Job): Promise<gravimetry.TablePoint[]> {
  return (await pump.execute(pump.commands["get-calibration"], slot, job)).points;
}

async function writeAndReadBack(pump: Pump, { points, ...slot }: Calibration, job: Job): Promise<void> {
  job.details.points = points;
  try {
    await pump.write(pump.commands["set-calibration"], { ...slot, points }, job);
    if (isDeepStrictEqual(await storedPoints(pump, slot, job), points)) return;
    throw new LhError("DEVICE_ERROR", texts.readBackDiffers());
  } catch (error) {
    if (!(error instanceof LhError)) throw error;
    throw new LhError(error.code, sentences(error, texts.mayHaveChanged()), { cause: error });
  }
}

async function updateTable(
  pump: Pump,
  rows: gravimetry.Row[],
  { table, direction, write, fresh }: CalibrationOptions,
  job: Job,
): Promise<CalibrationResult> {
  const stored = fresh && !write ? [] : await storedPoints(pump, { table, direction }, job);
  const inEffect = fresh ? [] : stored;
  const points = gravimetry.correctedTable(inEffect, rows);
  const objection = gravimetry.objection(rows, points);
  if (objection && write) throw objection;
  if (objection) job.warn(objection.text);
  const volumes = gravimetry.uncorrectedVolumes(inEffect, rows);
  if (volumes.length > 0) job.warn(texts.notInEffect({ volumes, table }));
  if (!write) return { rows, points, written: false };

  job.details.previous = stored;
  await writeAndReadBack(pump, { table, direction, points }, job);
  const dropped = gravimetry.pointsNotWeighed(fresh ? stored : [], rows);
  if (dropped.length > 0) job.warn(texts.pointsDropped({ volumes: dropped.map(({ volume }) => volume) }));
  const next = texts.next({ table }).in(job.language);
  return { rows, points, written: true, next, ...(dropped.length > 0 && { dropped }) };
}

/** Turns weighings into each volume's error and CV and into a table of corrections, which it writes if asked to. */
export async function calibrate(
  pump: Pump,
  input: unknown,
  options: CalibrationOptions,
  job: Job,
): Promise<CalibrationResult> {
  const table = readWhole(options.table, "table", { min: 0, max: TABLE_COUNT - 1 });
  const z = gravimetry.zFactor(
    readInRange(options.temperature, "temperature", gravimetry.WATER_TEMPERATURE),
    readInRange(options.pressure, "pressure", gravimetry.AIR_PRESSURE),
  );
  Object.assign(job.details, { table, direction: options.direction, z: toDecimals(5, z) });
  const { capacity } = pump.model;
  const weighings = await loadWeighings(input, capacity, options);
  const rows = gravimetry.summarise(weighings, z, capacity, options.maxError);
  if (!options.write) return updateTable(pump, rows, options, job);
  // What the weighings alone rule out is refused before a byte is sent.
  const objection = gravimetry.objection(rows);
  if (objection) throw objection;
  return pump.exclusively(job, () => updateTable(pump, rows, options, job));
}
