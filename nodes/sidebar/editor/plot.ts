import type { Point } from "../api";
import { box, figure } from "./parts";

function svg(name: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  return element;
}

export interface PlotOptions {
  /** The labels of the left and the right end. */
  ends: [string, string];
  /** Drawn as a dashed line. */
  target?: number;
  /** The least height of the scale, so that noise does not fill it. */
  leastSpan: number;
}

/** A line plot as wide as the sidebar. */
export function plot(points: Point[], { ends, target, leastSpan }: PlotOptions): JQuery {
  const values = [...points.map(([, y]) => y), ...(target === undefined ? [] : [target])];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max((most - least) * 0.05, (leastSpan - (most - least)) / 2);
  const [low, high] = [Math.floor(least - margin), Math.ceil(most + margin)];
  const [left, right] = [points[0]?.[0] ?? 0, points.at(-1)?.[0] ?? 0];
  const place = ([x, y]: Point): string =>
    `${(100 * (x - left)) / (right - left || 1)},${(100 * (high - y)) / (high - low)}`;
  const drawing = svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
  if (target !== undefined) {
    const line = `${place([left, target])} ${place([right, target])}`;
    drawing.append(svg("polyline", { class: "lh-sb-target", points: line }));
  }
  drawing.append(svg("polyline", { points: points.map(place).join(" ") }));
  const scale = box("lh-sb-scale", box("", figure(high)), box("", figure(low)));
  return box("lh-sb-plot", scale)
    .append(drawing)
    .append(box("lh-sb-ends", ...ends.map((end) => box("", end))));
}
