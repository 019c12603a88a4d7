export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return mean(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1));
}

/** Of a sample, so over n − 1. */
export function standardDeviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** The entry at `index`, or the nearer end of the list where that is outside it. */
export function at(values: number[], index: number): number {
  return values[Math.max(0, Math.min(values.length - 1, index))] ?? NaN;
}

/** The index of the first of the ascending `values` that is greater than `x`. */
export function firstAfter(values: number[], x: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (at(values, middle) > x) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Linear between the points, and level beyond the ends. `xs` ascend. */
export function interpolate(xs: number[], ys: number[], x: number): number {
  const next = firstAfter(xs, x);
  const span = at(xs, next) - at(xs, next - 1);
  const share = span > 0 ? (x - at(xs, next - 1)) / span : 0;
  return at(ys, next - 1) + share * (at(ys, next) - at(ys, next - 1));
}

/** `count` numbers from 0 to `end`. */
export function evenlySpaced(end: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (end * index) / (count - 1));
}

export function toDecimals(decimals: number, value: number): number {
  return Number(value.toFixed(decimals)) + 0;
}
