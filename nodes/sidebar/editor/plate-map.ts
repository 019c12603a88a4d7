import type { PlateView } from "../api";
import { box, stateWord } from "./parts";

type Well = PlateView["wells"][number];

/** Rows and columns of the plates with 96, 384 and 1,536 wells. */
const SIZES = [
  [8, 12],
  [16, 24],
  [32, 48],
] as const;

const rowName = (row: number): string => (row > 26 ? "A" : "") + String.fromCharCode(65 + ((row - 1) % 26));
const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

function dot({ well, state, volume }: Well): JQuery {
  return box(`lh-sb-well lh-sb-well-${state}`).attr("title", `${well}: ${volume} µL, ${stateWord(state)}`);
}

/** The smallest usual plate that holds the wells. Those with other names are listed under it. */
export function plateMap({ name, wells }: PlateView): JQuery {
  const fits = ({ row = Infinity, column = Infinity }: Well, [rows, columns]: readonly [number, number]): boolean =>
    row <= rows && column <= columns;
  const placed = wells.filter((well) => fits(well, SIZES[2]));
  const [rows, columns] = SIZES.find((size) => placed.every((well) => fits(well, size))) ?? SIZES[2];
  const byName = new Map(placed.map((well) => [well.well, well]));
  const label = (at: number, text: string): JQuery => box("", (at - 1) % (columns / 12) === 0 ? text : "");
  const cells = upTo(rows).flatMap((row) => [
    label(row, rowName(row)),
    ...upTo(columns).map((column) => {
      const well = byName.get(rowName(row) + column);
      return well ? dot(well) : box("lh-sb-well");
    }),
  ]);
  const grid = box("lh-sb-plate", box(""), ...upTo(columns).map((column) => label(column, String(column))), ...cells);
  grid.css({ gridTemplateColumns: `14px repeat(${columns}, minmax(0, 1fr))`, gap: `${Math.floor(36 / columns)}px` });
  const named = wells.filter((well) => !byName.has(well.well)).map((well) => box("", dot(well), well.well));
  const heading = name === undefined ? undefined : box("lh-sb-heading", name);
  return box("", heading, placed.length > 0 ? grid : undefined, box("lh-sb-legend", ...named));
}

export function legend(): JQuery {
  const states = ["pending", "done", "doubtful", "skipped"];
  return box(
    "lh-sb-legend",
    ...states.map((state) => box("", box(`lh-sb-well lh-sb-well-${state}`), stateWord(state))),
  );
}
