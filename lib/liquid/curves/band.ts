import { at, firstAfter, interpolate } from "../statistics";
import type { Typical } from "./typical";

/** Where a good curve lies at one sample's time: from `low` to `high` above rest, give or take `tolerance`. */
export interface Slot {
  low: number;
  high: number;
  tolerance: number;
}

export const JITTER_MS = 5;
const MAX_STALL_MS = 100;

function slotBetween({ ms, shape, tolerance }: Typical, from: number, to: number, time: number): Slot {
  const values = shape.slice(firstAfter(ms, from), firstAfter(ms, to));
  values.push(interpolate(ms, shape, from), interpolate(ms, shape, to));
  // A recording that outlasts the learned ones may show the pressure on its way back to rest.
  if (time > at(ms, Infinity)) values.push(0);
  return { low: Math.min(...values), high: Math.max(...values), tolerance: interpolate(ms, tolerance, time) };
}

/**
 * A slot for each of `times`, for a stroke that began `delay` ms later than usual. A busy host stamps a sample late,
 * so its time is trusted only to lie between its neighbours'.
 */
export function slotsAt(typical: Typical, times: number[], delay: number): Slot[] {
  const jitter = Math.max(JITTER_MS, at(typical.ms, 1), Math.min(typical.interval, at(typical.ms, Infinity) / 10));
  return times.map((time, index) => {
    const from = Math.min(time - jitter, Math.max(time - MAX_STALL_MS, at(times, index - 1)));
    const to = Math.max(time + jitter, Math.min(time + MAX_STALL_MS, at(times, index + 1)));
    return slotBetween(typical, from - delay, to - delay, time - delay);
  });
}

/** How far a value lies above (positive) or below its slot, tolerance aside. */
export function departureFrom({ low, high }: Slot, value: number): number {
  return value - Math.max(low, Math.min(high, value));
}

/** Each value's departure in tolerances: beyond ±1 it is outside the band. */
export function scores(slots: Slot[], values: number[]): number[] {
  return slots.map((slot, index) => departureFrom(slot, at(values, index)) / Math.max(slot.tolerance, 1e-100));
}

/** One sample just outside is noise. Two out of three in a row are not, nor is one twice as far out. */
export function leavesBand(slots: Slot[], values: number[]): boolean {
  const sizes = scores(slots, values).map(Math.abs);
  const outside = (index: number): boolean => (sizes[index] ?? 0) > 1;
  return sizes.some((size, index) => size > 2 || (size > 1 && (outside(index + 1) || outside(index + 2))));
}
