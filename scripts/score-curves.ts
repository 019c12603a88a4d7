// Scores the curve check on weighed aspirations: a CSV with the columns `grams` and `p0`, `p10`, … (pressure at that ms).
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import type { Curve } from "../lib/liquid/curves/curve";
import { judge } from "../lib/liquid/curves/judge";
import { CURVES_NEEDED, curvesOf, DEFAULT_PROFILE, learn, NO_REFERENCES } from "../lib/liquid/curves/references";
import { typicalOf } from "../lib/liquid/curves/typical";
import { mean } from "../lib/liquid/statistics";

const GOOD_FROM_GRAMS = 0.048;
const BAD_UNDER_GRAMS = 0.04;
const DRAWS = 200;

let seed = 1;
function random(): number {
  seed = (seed * 48271) % 0x7fffffff;
  return seed / 0x7fffffff;
}

function shuffled<T>(items: T[]): T[] {
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function withPressures(change: (pressure: number) => number): (curve: Curve) => Curve {
  return ({ ms, pressure }) => ({ ms, pressure: pressure.map(change) });
}

function thinned({ ms, pressure }: Curve): Curve {
  const kept = ms.map((_, index) => index === 0 || random() < 0.5);
  return { ms: ms.filter((_, index) => kept[index]), pressure: pressure.filter((_, index) => kept[index]) };
}

const TREATMENTS: Record<string, (curve: Curve) => Curve> = {
  "as recorded": (curve) => curve,
  "× 0.1, + 500, rounded": withPressures((pressure) => Math.round(pressure * 0.1 + 500)),
  "× −0.01, rounded": withPressures((pressure) => Math.round(pressure * -0.01)),
  "half the samples lost": thinned,
};

/** Learns the first good curves, and judges all others. */
function score(good: Curve[], bad: Curve[]): { caught: string[]; falseAlarms: number } {
  const known = good.slice(0, CURVES_NEEDED).reduce((all, curve) => learn(all, DEFAULT_PROFILE, curve), NO_REFERENCES);
  const typical = typicalOf(curvesOf(known, DEFAULT_PROFILE));
  const alarms = (curves: Curve[]): string[] =>
    curves.map((curve) => judge(typical, curve).verdict).filter((verdict) => verdict !== "ok");
  return { caught: alarms(bad), falseAlarms: alarms(good.slice(CURVES_NEEDED)).length };
}

function load(path: string): { good: Curve[]; bad: Curve[] } {
  const rows = parse<Record<string, string>>(readFileSync(path), { columns: true, bom: true, skip_empty_lines: true });
  const curveOf = (row: Record<string, string>): Curve => {
    const columns = Object.keys(row).filter((name) => /^p\d+$/.test(name));
    return { ms: columns.map((name) => Number(name.slice(1))), pressure: columns.map((name) => Number(row[name])) };
  };
  return {
    good: rows.filter(({ grams }) => Number(grams) >= GOOD_FROM_GRAMS).map(curveOf),
    bad: rows.filter(({ grams }) => Number(grams) < BAD_UNDER_GRAMS).map(curveOf),
  };
}

function report(path: string): void {
  const all = load(path);
  if (all.good.length <= CURVES_NEEDED) throw new Error(`${path} needs over ${CURVES_NEEDED} good curves`);
  console.log(`${all.bad.length} bad curves, and ${all.good.length - CURVES_NEEDED} good ones beside those learned`);
  for (const [name, treat] of Object.entries(TREATMENTS)) {
    const [good, bad] = [all.good.map(treat), all.bad.map(treat)];
    const first = score(good, bad);
    const draws = Array.from({ length: DRAWS }, () => score(shuffled(good), bad));
    const falseAlarms = draws.map((draw) => draw.falseAlarms);
    console.log(`\n${name}`);
    console.log(
      `  first ${CURVES_NEEDED} learned: ${first.caught.length} caught (${first.caught.join(" ")}), ` +
        `${first.falseAlarms} false alarms`,
    );
    console.log(
      `  ${DRAWS} random choices: at least ${Math.min(...draws.map(({ caught }) => caught.length))} caught, ` +
        `${mean(falseAlarms).toFixed(1)} false alarms on average and ${Math.max(...falseAlarms)} at most`,
    );
  }
}

const [path] = process.argv.slice(2);
if (path) {
  report(path);
} else {
  console.error("Usage: npx tsx scripts/score-curves.ts aspirations.csv");
  process.exitCode = 2;
}
