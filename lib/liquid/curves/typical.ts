import { at, evenlySpaced, interpolate, mean, median, sum } from "../statistics";
import { type Curve, durationOf, elapsed, startOf } from "./curve";

/** What good curves have in common. Every part is a median, so a few odd curves among them change nothing. */
export interface Typical {
  ms: number[];
  /** The pressure at each time, less the pressure at rest. */
  shape: number[];
  /** How far from the shape a good curve may lie at each time. */
  tolerance: number[];
  /** The pressure at rest. */
  rest: number;
  /** The value of the shape that is furthest from rest: negative where the stroke draws. */
  peak: number;
  /** The time between samples, in ms. */
  interval: number;
}

const GRID_POINTS = 150;
/** Twenty curves show too little of what good ones do to go by their scatter alone. */
const SHARE_OF_PEAK = 0.25;
const DEVIATIONS = 4;
/** The standard deviation of normal noise over its median absolute deviation. */
const MAD_TO_DEVIATION = 1.4826;

/** How far a row lies from the shape, measured from its own start or from the usual one, whichever suits it. */
function distances(row: number[], shape: number[], rest: number): number[] {
  const from = (zero: number): number[] => row.map((value, index) => Math.abs(value - zero - at(shape, index)));
  const [own, usual] = [from(at(row, 0)), from(rest)];
  return sum(own) < sum(usual) ? own : usual;
}

export function typicalOf(curves: Curve[]): Typical {
  // At least half of the curves last to the end of this grid; the rows of the others stop short.
  const ms = evenlySpaced(median(curves.map(durationOf)), GRID_POINTS);
  const rows = curves.map((curve) => {
    const times = elapsed(curve);
    const covered = ms.filter((time) => time <= durationOf(curve) * (1 + 1e-9));
    return covered.map((time) => interpolate(times, curve.pressure, time));
  });
  const rest = median(curves.map(startOf));
  const changes = rows.map((row) => row.map((value) => value - at(row, 0)));
  const shape = ms.map((_, index) => median(changes.flatMap((row) => row[index] ?? [])));
  const peak = shape.reduce((furthest, value) => (Math.abs(value) > Math.abs(furthest) ? value : furthest));

  const scatter = rows.map((row) => distances(row, shape, rest));
  // Coarse readings often have a median deviation of 0; their root mean square still shows the noise.
  const noise = median(scatter.map((row) => Math.sqrt(mean(row.map((distance) => distance ** 2)))));
  const least = Math.max(SHARE_OF_PEAK * Math.abs(peak), DEVIATIONS * noise);
  const tolerance = ms.map((_, index) => {
    const nearby = scatter.flatMap((row) => row.slice(Math.max(0, index - 1), index + 2));
    return Math.max(least, DEVIATIONS * MAD_TO_DEVIATION * median(nearby));
  });
  const interval = median(curves.map((curve) => durationOf(curve) / (curve.ms.length - 1)));
  return { ms, shape, tolerance, rest, peak, interval };
}
