import { median } from "../lib/liquid/statistics";
import type { Result } from "./driver/loop";

export function perSecond({ count, elapsedMs }: Result): number {
  return (1000 * count) / elapsedMs;
}

/** The median, with the lowest and the highest. */
export function spread(values: number[], decimals: number, unit = ""): string {
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(decimals),
  );
  return `${middle}${unit} (${low} to ${high})`;
}

/** Combines the figures of one round, which were taken under the same conditions. */
export function roundByRound(a: number[], b: number[], combine: (a: number, b: number) => number): number[] {
  return a.map((value, round) => combine(value, b[round] ?? NaN));
}

export function ratios(a: number[], b: number[]): number[] {
  return roundByRound(a, b, (x, y) => x / y);
}
