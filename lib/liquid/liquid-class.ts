import { hasCode, LhError } from "../errors";
import { isBlank, type Range, readInRange, readList, readObject, readText, readWhole } from "../input/quantity";
import { dropFloatError } from "../input/units";
import { texts } from "./texts";

/** The µL to command so that `volume` µL is delivered. */
export interface CorrectionPoint {
  volume: number;
  commanded: number;
}

/** How one liquid is pipetted: its speeds, its waits and its correction of volumes. */
export interface LiquidClass {
  name: string;
  /** µL/s; the pump's own speed where it is missing. */
  aspirateSpeed?: number;
  dispenseSpeed?: number;
  /** Seconds to wait after the stroke. */
  aspirateDelay: number;
  dispenseDelay: number;
  /** Sorted by volume. */
  correction: CorrectionPoint[];
}

export const SPEED: Range = { min: 1, max: 0xffff, unit: "µL/s" };
export const DELAY: Range = { min: 0, max: 3600, unit: "s" };
export const VOLUME: Range = { min: 0, max: 0xffff, unit: "µL" };
export const MAX_POINTS = 100;

function readCorrection(input: unknown): CorrectionPoint[] {
  const rows = isBlank(input) ? [] : readList(input, "correction");
  if (rows.length > MAX_POINTS) throw new LhError("INVALID_INPUT", texts.tooManyPoints({ limit: MAX_POINTS }));
  const points = Array.from(rows, (row, index) => {
    const what = texts.point({ number: index + 1 });
    const { volume, commanded } = readObject(row, what);
    if (isBlank(volume) && isBlank(commanded) && volume !== undefined) return [];
    return {
      volume: readInRange(volume, texts.volumeOf({ point: what }), VOLUME),
      commanded: readInRange(commanded, texts.commandedOf({ point: what }), VOLUME),
    };
  }).flat();
  points.sort((a, b) => a.volume - b.volume);
  return points.filter((point, index) => {
    const before = points[index - 1];
    if (!before) return true;
    const repeated = point.volume === before.volume;
    if (repeated ? point.commanded === before.commanded : point.commanded >= before.commanded) return !repeated;
    throw new LhError(
      "INVALID_INPUT",
      texts.pointsOutOfOrder({ commandedBefore: before.commanded, volumeBefore: before.volume, ...point }),
    );
  });
}

/** From the saved properties of an `lh-liquid`. */
export function readLiquidClass(config: Record<string, unknown>): LiquidClass {
  const name = readText(config.name) || readText(config.id) || "liquid";
  const delay = (key: string): number => (isBlank(config[key]) ? 0 : readInRange(config[key], key, DELAY));
  try {
    const liquid: LiquidClass = {
      name,
      aspirateDelay: delay("aspirateDelay"),
      dispenseDelay: delay("dispenseDelay"),
      correction: readCorrection(config.correction),
    };
    for (const key of ["aspirateSpeed", "dispenseSpeed"] as const) {
      if (!isBlank(config[key])) liquid[key] = readWhole(config[key], key, SPEED);
    }
    return liquid;
  } catch (error) {
    throw hasCode(error, "INVALID_INPUT") ? new LhError("CONFIG", texts.ofLiquid({ name, cause: error })) : error;
  }
}

/** The whole µL to ask of the pump so that `volume` is delivered. Never 0, which the pump takes for "everything". */
export function commandedVolume({ name, correction }: LiquidClass, volume: number): number {
  if (correction.length === 0) return volume;
  const below = correction.findLast((point) => point.volume <= volume);
  const above = correction.find((point) => point.volume >= volume);
  if (!below || !above) {
    const volumes = correction.map((point) => point.volume);
    throw new LhError(
      "INVALID_INPUT",
      texts.outsideCorrection({ volume, name, min: Math.min(...volumes), max: Math.max(...volumes) }),
    );
  }
  const share = above === below ? 0 : (volume - below.volume) / (above.volume - below.volume);
  const commanded = Math.round(dropFloatError(below.commanded + share * (above.commanded - below.commanded)));
  if (commanded >= 1) return commanded;
  throw new LhError("INVALID_INPUT", texts.correctedToNothing({ name, volume }));
}
