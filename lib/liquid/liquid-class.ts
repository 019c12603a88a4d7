import { hasCode, LhError } from "../errors";
import { isBlank, type Range, readInRange, readList, readObject, readText, readWhole } from "../input/quantity";
import { dropFloatError } from "../input/units";

export interface CorrectionPoint {
  volume: number;
  commanded: number;
}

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

const SPEED: Range = { min: 1, max: 0xffff, unit: "µL/s" };
const DELAY: Range = { min: 0, max: 3600, unit: "s" };
const VOLUME: Range = { min: 0, max: 0xffff, unit: "µL" };
const MAX_POINTS = 100;

function readCorrection(input: unknown): CorrectionPoint[] {
  const rows = isBlank(input) ? [] : readList(input, "correction");
  if (rows.length > MAX_POINTS) throw new LhError("INVALID_INPUT", `correction has over ${MAX_POINTS} points`);
  const points = Array.from(rows, (row, index) => {
    const what = `correction point ${index + 1}`;
    const { volume, commanded } = readObject(row, what);
    if (isBlank(volume) && isBlank(commanded) && volume !== undefined) return [];
    return {
      volume: readInRange(volume, `volume of ${what}`, VOLUME),
      commanded: readInRange(commanded, `commanded volume of ${what}`, VOLUME),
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
      `correction commands ${before.commanded} µL for ${before.volume} µL but ${point.commanded} µL for ` +
        `${point.volume} µL: give each volume once, and never command less for a larger one`,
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
    throw hasCode(error, "INVALID_INPUT") ? new LhError("CONFIG", `liquid "${name}": ${error.message}`) : error;
  }
}

/** The whole µL to ask of the pump so that `volume` is delivered. Never 0, which the pump takes for "everything". */
export function commandedVolume({ name, correction }: LiquidClass, volume: number): number {
  if (correction.length === 0) return volume;
  const below = correction.findLast((point) => point.volume <= volume);
  const above = correction.find((point) => point.volume >= volume);
  if (!below || !above) {
    throw new LhError(
      "INVALID_INPUT",
      `${volume} µL is outside the correction of liquid "${name}", which covers ${correction[0]?.volume} to ` +
        `${correction.at(-1)?.volume} µL: add a point that covers it`,
    );
  }
  const share = above === below ? 0 : (volume - below.volume) / (above.volume - below.volume);
  const commanded = Math.round(dropFloatError(below.commanded + share * (above.commanded - below.commanded)));
  if (commanded >= 1) return commanded;
  throw new LhError("INVALID_INPUT", `liquid "${name}" corrects ${volume} µL to less than 1 µL: check its correction`);
}
