import type { ProfileStep } from "../../../lib/operations/temperature-profile-steps";
import type { Translate } from "../../common/editor/spec";

/** The real start is the measured temperature, which the editor does not know. */
const ROOM_C = 25;
const BOX = { width: 340, height: 130, left: 52, right: 8, top: 10, bottom: 20 };

type Corner = [seconds: number, celsius: number];

/** The target over one cycle. A step without a rate is a jump. */
function cornersOf(steps: readonly ProfileStep[], start: number): Corner[] {
  const corners: Corner[] = [[0, start]];
  let [seconds, celsius] = [0, start];
  for (const { temperature, hold, rate = Infinity } of steps) {
    const reached = seconds + (60 * Math.abs(temperature - celsius)) / rate;
    [seconds, celsius] = [reached + hold, temperature];
    corners.push([reached, celsius], [seconds, celsius]);
  }
  return corners;
}

const lengthOf = (corners: Corner[]): number => corners.at(-1)?.[0] ?? 0;

function durationText(seconds: number): string {
  const [size, unit] = seconds >= 7200 ? [3600, "h"] : seconds >= 120 ? [60, "min"] : [1, "s"];
  return `${Number((seconds / size).toFixed(1))} ${unit}`;
}

function drawing(corners: Corner[]): JQuery {
  const { width, height, left, right, top, bottom } = BOX;
  const temperatures = corners.map(([, celsius]) => celsius);
  const [low, high] = [Math.min(...temperatures), Math.max(...temperatures)];
  const x = (seconds: number): number => left + 4 + ((width - left - right - 4) * seconds) / (lengthOf(corners) || 1);
  const y = (celsius: number): number =>
    height - bottom - ((height - top - bottom) * (celsius - low)) / (high - low || 1);
  const label = (atX: number, atY: number, anchor: string, text: string): string =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}">${text}</text>`;
  // Only numbers and fixed units go into this markup.
  return $(`<svg class="lh-plot" role="img" viewBox="0 0 ${width} ${height}" font-size="11"
      style="display: block; max-width: 420px; fill: var(--red-ui-secondary-text-color)">
    <path d="M${left} ${top}V${height - bottom}H${width - right}" style="fill: none; stroke: var(--red-ui-primary-border-color)"/>
    <polyline points="${corners.map(([seconds, celsius]) => `${x(seconds)},${y(celsius)}`).join(" ")}"
      style="fill: none; stroke: var(--red-ui-text-color-link); stroke-width: 2; stroke-linejoin: round"/>
    ${[...new Set([low, high])].map((celsius) => label(left - 5, y(celsius) + 4, "end", `${Number(celsius.toFixed(1))} °C`)).join("")}
    ${label(left, height - 5, "start", "0")}${label(width - right, height - 5, "end", durationText(lengthOf(corners)))}
  </svg>`);
}

/** A plot of the first cycle, and under it the time that all ramps and holds take. */
export function plot(steps: readonly ProfileStep[], cycles: number, t: Translate): JQuery[] {
  const first = cornersOf(steps, ROOM_C);
  const later = cornersOf(steps, steps.at(-1)?.temperature ?? ROOM_C);
  const time = durationText(lengthOf(first) + (cycles - 1) * lengthOf(later));
  const caption = t("text.plot", { start: ROOM_C, time });
  return [drawing(first).attr("aria-label", caption), $('<div class="lh-note">').text(caption)];
}
