import type { CalibrationPoint } from "./fields";

/** Two steps of the largest pump, and an eighth of the smallest stroke that a calibration table may leave. */
export const STILL_UL = 0.1;
export const DEFAULT_TRAVEL_TOLERANCE = 2;
/** For backlash and the cut-off. */
const PLAY = { ofCapacity: 0.003, plusUl: 1 };
/** An empty pump reports its home offset, which is up to 3% of capacity in the manual's examples. */
const EMPTY = { ofCapacity: 0.05, plusUl: 5 };

export interface TravelLimits {
  capacity: number;
  /** In % of the volume. */
  tolerance: number;
}

/** The µL by which a stroke of this volume may miss. */
export function allowance(volume: number, { capacity, tolerance }: TravelLimits): number {
  return (tolerance / 100) * volume + PLAY.ofCapacity * capacity + PLAY.plusUl;
}

/** Whether the travel lies between the volume and what a table's correction makes of it, give or take the allowance. */
export function travelFits(travel: number, volume: number, limits: TravelLimits, correction = 0): boolean {
  const slack = allowance(volume, limits);
  const least = Math.min(volume, volume + correction);
  const most = Math.max(volume, volume + correction);
  return travel > STILL_UL && travel >= Math.max(least - slack, least / 2) && travel <= most + slack;
}

/** Whether any pump of this size could be empty at this position. */
export function looksEmpty(held: number, capacity: number): boolean {
  return held <= EMPTY.ofCapacity * capacity + EMPTY.plusUl;
}

/** What a table may add to a volume: linear between its points and down to zero, level or in proportion past the last. */
export function correctionsOf(table: CalibrationPoint[], volume: number): number[] {
  const points = table.toSorted((a, b) => a.volume - b.volume);
  const below = points.findLast((point) => point.volume <= volume);
  const above = points.find((point) => point.volume > volume);
  if (!above) return below ? [below.correction, (below.correction * volume) / below.volume] : [];
  const from = below ?? { volume: 0, correction: 0 };
  const share = (volume - from.volume) / (above.volume - from.volume);
  return [from.correction + share * (above.correction - from.correction)];
}
