import { MAX_HEADING, plain } from "../../input/table/labels";
import { conversion } from "../../input/units";

export const UNIT_OF = { volume: "µL", mass: "mg" } as const;
export const QUANTITIES = ["volume", "mass"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** What a heading says that its column holds. */
export interface Heading {
  quantity: Quantity;
  /** As written; empty if there is none. */
  unit: string;
  /** A short name such as "V", "net" or "mg", which counts only where no column has a full one. */
  weak: boolean;
}

function heading(names: string): RegExp {
  return new RegExp(`^(?:(?:${names}) ?){1,2}(?:in )?(.*)$`);
}

// Whole names only: "tare weight" and "measured volume" are other columns.
const ASKED = "nominal|target|set|test|requested|selected|expected|commanded|dispensed?|aspirated?";
const WEIGHED = "net|measured|weighed|actual|water|sample|dispensed";
const NAMES: [Quantity, weak: boolean, RegExp][] = [
  [
    "volume",
    false,
    heading(`(?:(?:${ASKED}) ?)?vol(?:umes?)?|(?:目标|标称|设定|设置|理论|名义|测试)?(?:体积|容积|容量)`),
  ],
  [
    "mass",
    false,
    heading(`(?:(?:${WEIGHED}) ?)?(?:mass(?:es)?|weights?)|(?:净|实测|实际|测量|称量|称重)?(?:质量|重量)|净重`),
  ],
  ["volume", true, heading("(?:nominal|target|v)\\b|(?:移|吸|吐|排|加)液量|(?:目标|设定|标称)值")],
  ["mass", true, heading("(?:net|wt|weighing|reading|m)\\b|称[量重](?:值|结果)?|读数")],
];

const WHOLE_NUMBERS =
  /\b(?:no|nr|n|number|id|index|run|rep|replicate|repeat|trial|tip|well|channel|temp|temperature|pressure|tare|gross)\b|^$|[序编]号|次数|温度|气压|[皮毛]重/;

export function isUnit(cell: string, quantity: Quantity): boolean {
  return conversion(cell, UNIT_OF[quantity]) !== undefined;
}

export function readHeading(cell: string): Heading | undefined {
  const text = plain(cell);
  for (const [quantity, weak, pattern] of NAMES) {
    const unit = pattern.exec(text)?.[1]?.replace(/^单位 ?/, "");
    if (unit === undefined || unit === "%") continue;
    // An unknown unit in brackets is kept, so that it is refused by name.
    const bracketed = !weak && plain(/[([（【](.*)/.exec(cell.slice(0, MAX_HEADING))?.[1] ?? "") === unit;
    if (unit === "" || bracketed || conversion(unit, UNIT_OF[quantity])) return { quantity, unit, weak };
  }
  const quantity = QUANTITIES.find((each) => isUnit(text, each));
  return quantity && { quantity, unit: text, weak: true };
}

/** Whether whole numbers are usual in a column, as in a count or a temperature. */
export function holdsWholeNumbers(heading: string): boolean {
  return WHOLE_NUMBERS.test(plain(heading));
}
