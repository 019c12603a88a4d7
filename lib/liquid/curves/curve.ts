import { LhError } from "../../errors";
import { partOf, readList, readNumber, readObject, refusal } from "../../input/quantity";
import type { Phrase, Text } from "../../phrase";
import { at, evenlySpaced, interpolate, toDecimals } from "../statistics";
import { texts } from "./texts";

/** Pressures in any unit, and the times at which they were read. The first is read before the plunger moves. */
export interface Curve {
  ms: number[];
  pressure: number[];
}

const MAX_SAMPLES = 100_000;
/** Sums of squares stay finite below this. */
const LARGEST = 1e15;

function readSeries(input: unknown, what: Text, maxSamples: number): number[] {
  const values = readList(input, what);
  if (values.length < 2 || values.length > maxSamples) {
    throw new LhError("INVALID_INPUT", texts.sampleCount({ what, count: values.length, limit: maxSamples }));
  }
  return Array.from(values, (value, index) => {
    if (typeof value === "number" && Math.abs(value) < LARGEST) return value;
    const number = readNumber(value, partOf(what, index));
    if (Math.abs(number) >= LARGEST) throw refusal(value, partOf(what, index), texts.sampleTooLarge());
    return number;
  });
}

export function readCurve(input: unknown, what: Text, maxSamples = MAX_SAMPLES): Curve {
  const fields = readObject(input, what);
  const ms = readSeries(fields.ms, partOf(what, "ms"), maxSamples);
  const pressure = readSeries(fields.pressure, partOf(what, "pressure"), maxSamples);
  const wrong = (text: Phrase): LhError => new LhError("INVALID_INPUT", text);
  if (ms.length !== pressure.length) {
    throw wrong(texts.unequalLengths({ what, times: ms.length, pressures: pressure.length }));
  }
  const back = ms.findIndex((time, index) => time < at(ms, index - 1));
  if (back >= 0) throw wrong(texts.backInTime({ what, index: back }));
  if (durationOf({ ms, pressure }) < 0.001) throw wrong(texts.noDuration({ what }));
  return { ms, pressure };
}

export function durationOf({ ms }: Curve): number {
  return at(ms, Infinity) - at(ms, 0);
}

export function startOf({ pressure }: Curve): number {
  return at(pressure, 0);
}

/** The times since the first sample. */
export function elapsed({ ms }: Curve): number[] {
  return ms.map((time) => time - at(ms, 0));
}

/** The curve as it is stored: from time 0, in at most `maxSamples` short numbers. */
export function compact(curve: Curve, maxSamples: number): Curve {
  const times = elapsed(curve);
  const fits = times.length <= maxSamples;
  const ms = fits ? times : evenlySpaced(durationOf(curve), maxSamples);
  const pressure = fits ? curve.pressure : ms.map((time) => interpolate(times, curve.pressure, time));
  return { ms: ms.map((time) => toDecimals(3, time)), pressure: pressure.map((value) => Number(value.toPrecision(9))) };
}
