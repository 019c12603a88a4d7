import { at, evenlySpaced, median, sum } from "../statistics";
import { dropFloatError } from "../../input/units";
import type { Text } from "../../phrase";
import { departureFrom, JITTER_MS, leavesBand, scores, type Slot, slotsAt } from "./band";
import { type Curve, elapsed, startOf } from "./curve";
import { texts } from "./texts";
import type { Typical } from "./typical";

export type CurveVerdict = "ok" | "clog" | "air" | "irregular";

/** What the check of one curve found. */
export interface Judgement {
  verdict: CurveVerdict;
  /** The sample that is furthest out, and its distance from the typical curve in the curve's own unit. */
  departure: { ms: number; size: number };
  /** The limits for each of the curve's samples. */
  band: { ms: number[]; low: number[]; high: number[] };
  /** What the check could not see. */
  warning?: Text;
}

/** One way to lay a curve over the typical one. */
interface Fit {
  rest: number;
  slots: Slot[];
  /** The curve's pressures less `rest`. */
  values: number[];
}

const MAX_DELAY_MS = 60;
/** Air resists far less than liquid: at most this share of its pressure. */
const AIR_SHARE = 0.25;
/** With AIR_SHARE, this stays clear of the band around the peak. */
const NEAR_REST = 0.45;
/** A recording may lack this share of the stroke in one piece, and always this many ms. */
const MAX_GAP = { share: 0.25, ms: 150 };
/** A clog or air keeps the pressure on one side of the band, for some time. */
const ONE_SIDED = 0.8;
const LASTING = 0.08;
const ZIGZAG_SWINGS = 5;

function fitOf(curve: Curve, slots: Slot[], rest: number): Fit {
  return { rest, slots, values: curve.pressure.map((value) => value - rest) };
}

/** The plain fit first; then with the learned pressure at rest, and for a stroke that began early or late. */
function* fits(typical: Typical, curve: Curve): Generator<Fit> {
  const times = elapsed(curve);
  // Near the learned rest, the first sample may be noise or the last stroke's echo. Further off, the sensor drifted.
  const near = Math.abs(startOf(curve) - typical.rest) < Math.abs(typical.peak) * NEAR_REST;
  const rests = new Set([startOf(curve), near ? typical.rest : startOf(curve)]);
  for (let size = 0; size <= MAX_DELAY_MS; size += JITTER_MS) {
    for (const delay of new Set([size, -size])) {
      const slots = slotsAt(typical, times, delay);
      for (const rest of rests) yield fitOf(curve, slots, rest);
    }
  }
}

/** Whether a stroke of air would be noticed in these slots. */
function showsAir({ peak }: Typical, slots: Slot[]): boolean {
  return leavesBand(
    slots,
    slots.map(({ low, high }) => (peak < 0 ? low : high) * AIR_SHARE),
  );
}

function hasGap(typical: Typical, times: number[]): boolean {
  const end = at(typical.ms, Infinity);
  const longest = Math.max(MAX_GAP.share * end, MAX_GAP.ms, 3 * typical.interval);
  return times.some((time, index) => Math.min(times[index + 1] ?? end, end) - time > longest);
}

/** Whether these strokes are so short, faint or varied that even an ordinary recording may not show air. */
function isBlind(typical: Typical): boolean {
  const end = at(typical.ms, Infinity);
  const samples = Math.min(typical.ms.length, Math.max(2, Math.round(end / typical.interval / 2)));
  return !showsAir(typical, slotsAt(typical, evenlySpaced(end, samples), 0));
}

/** How often the departures swing to and fro, by more than noise does. */
function swings({ tolerance }: Typical, { slots, values }: Fit): number {
  const departures = slots.map((slot, index) => departureFrom(slot, at(values, index)));
  const least = departures.reduce(
    (size, departure) => Math.max(size, Math.abs(departure) / 4),
    1.5 * median(tolerance),
  );
  let [count, direction, extreme] = [0, 0, 0];
  for (const departure of departures) {
    const step = departure - extreme;
    if (Math.sign(step) !== direction) {
      if (Math.abs(step) <= least) continue;
      count++;
    }
    [direction, extreme] = [Math.sign(step), departure];
  }
  return count;
}

function faultOf(typical: Typical, times: number[], fit: Fit): CurveVerdict {
  const scored = scores(fit.slots, fit.values);
  const outside = (side: number): { span: number; area: number } => {
    const excess = scored.map((score) => Math.max(0, side * score - 1));
    const spans = excess.map((size, index) => (size > 0 ? (at(times, index + 1) - at(times, index - 1)) / 2 : 0));
    return { span: sum(spans), area: sum(spans.map((span, index) => span * at(excess, index))) };
  };
  const [harder, easier] = [outside(Math.sign(typical.peak)), outside(-Math.sign(typical.peak))];
  const main = harder.area > easier.area ? harder : easier;
  const plain =
    main.area >= ONE_SIDED * (harder.area + easier.area) &&
    main.span >= LASTING * at(typical.ms, Infinity) &&
    swings(typical, fit) < ZIGZAG_SWINGS;
  if (!plain || typical.peak === 0) return "irregular";
  return main === harder ? "clog" : "air";
}

function describe({ ms }: Curve, { rest, slots, values }: Fit): Pick<Judgement, "departure" | "band"> {
  const sizes = slots.map((slot, index) => Math.abs(departureFrom(slot, at(values, index))));
  const far = scores(slots, values).map(Math.abs);
  const worst = far.reduce((found, score, index) => (score > at(far, found) ? index : found), 0);
  return {
    departure: { ms: at(ms, worst), size: dropFloatError(at(sizes, worst)) },
    band: {
      ms: [...ms],
      low: slots.map(({ low, tolerance }) => dropFloatError(rest + low - tolerance)),
      high: slots.map(({ high, tolerance }) => dropFloatError(rest + high + tolerance)),
    },
  };
}

/**
 * No stroke drives the pressure far against its own direction. Where that seems so, the first sample still held the
 * pressure of an earlier clog, and the learned rest takes its place.
 */
function fromRest({ rest, peak }: Typical, curve: Curve): Curve {
  const isBehindStart = (pressure: number): boolean => (startOf(curve) - pressure) / peak > 1;
  const stale = isBehindStart(rest) && curve.pressure.some(isBehindStart);
  return stale ? { ms: curve.ms, pressure: curve.pressure.with(0, rest) } : curve;
}

/** Says whether a curve is like the typical one, and if not, what fault it shows. */
export function judge(typical: Typical, recorded: Curve): Judgement {
  const curve = fromRest(typical, recorded);
  const times = elapsed(curve);
  const complete = !hasGap(typical, times);
  // A fit counts only if air would have failed it, so that no shift can hide an empty stroke.
  for (const fit of complete ? fits(typical, curve) : []) {
    if (!leavesBand(fit.slots, fit.values) && showsAir(typical, fit.slots)) {
      return { verdict: "ok", ...describe(curve, fit) };
    }
  }
  const plain = fitOf(curve, slotsAt(typical, times, 0), startOf(curve));
  const details = describe(curve, plain);
  if (leavesBand(plain.slots, plain.values)) return { verdict: faultOf(typical, times, plain), ...details };
  if (complete && isBlind(typical)) {
    const warning = texts.airWouldNotShow();
    return { verdict: "ok", ...details, warning };
  }
  return { verdict: "irregular", ...details, warning: texts.tooLittleRecorded() };
}
