/** "K" is a temperature difference. */
export type Unit = "µL" | "µL/s" | "°C" | "K" | "s" | "ms" | "mg" | "hPa" | "mA" | "%";

/** value = (written + shift) × factor */
export interface Conversion {
  factor: number;
  shift: number;
}

type Spellings = Map<string, Conversion>;

function spellings(...rows: [names: string, factor: number, shift?: number][]): Spellings {
  return new Map(rows.flatMap(([names, factor, shift = 0]) => names.split(" ").map((n) => [n, { factor, shift }])));
}

function litres(prefix: string): string {
  return ["liter", "liters", "litre", "litres"].map((word) => prefix + word).join(" ");
}

function times(perSecond: number): Spellings {
  return spellings(
    ["ms msec millisecond milliseconds 毫秒", perSecond / 1000],
    ["s sec secs second seconds 秒 秒钟", perSecond],
    ["min mins minute minutes 分 分钟", perSecond * 60],
    ["h hr hour hours 小时", perSecond * 3600],
  );
}

function quotients(above: Spellings, below: Spellings): Spellings {
  const rows = [...above].flatMap(([top, a]) =>
    [...below].map(([bottom, b]): [string, number] => [`${top}/${bottom}`, a.factor / b.factor]),
  );
  return spellings(...rows);
}

const VOLUMES = spellings(
  [`nl 纳升 ${litres("nano")}`, 0.001],
  [`ul 微升 ${litres("micro")}`, 1],
  [`ml 毫升 ${litres("milli")}`, 1000],
  [`l 升 ${litres("")}`, 1e6],
);
const MAX_SPELLING = 40;
const CELSIUS = "°c c ° degc celsius °celsius 度 摄氏度";
const FAHRENHEIT = "°f f degf fahrenheit °fahrenheit 华氏度";

const UNITS: Record<Unit, Spellings> = {
  µL: VOLUMES,
  "µL/s": quotients(VOLUMES, times(1)),
  "°C": spellings([CELSIUS, 1], [FAHRENHEIT, 5 / 9, -32], ["k kelvin", 1, -273.15]),
  K: spellings([`${CELSIUS} k kelvin`, 1], [FAHRENHEIT, 5 / 9]),
  s: times(1),
  ms: times(1000),
  mg: spellings(
    ["ug microgram micrograms 微克", 0.001],
    ["mg milligram milligrams 毫克", 1],
    ["g gram grams 克", 1000],
    ["kg 千克", 1e6],
  ),
  hPa: spellings(
    ["pa 帕", 0.01],
    ["hpa mbar 百帕", 1],
    ["kpa 千帕", 10],
    ["bar", 1000],
    ["atm", 1013.25],
    ["mmhg torr", 1.333224],
    ["inhg", 33.86389],
  ),
  mA: spellings(["ma 毫安", 1], ["a 安", 1000]),
  "%": spellings(["% percent", 1]),
};

/** How a unit as someone wrote it converts to `unit`; undefined if it is of another kind. */
export function conversion(written: string, unit: Unit): Conversion | undefined {
  if (written.length > MAX_SPELLING) return undefined;
  const spelling = written
    .replace(/[º˚]/g, "°")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/μ/g, "u")
    .replace(/每|\sper\s/g, "/")
    .replace(/degrees?/, "°")
    .replace(/\s/g, "")
    .replace(/^[([](.+)[)\]]$/, "$1");
  return UNITS[unit].get(spelling);
}

/** 30.000000000000004 is 30. Twelve digits are far more than any of the devices resolves. */
export function dropFloatError(value: number): number {
  return (Math.abs(value) < 1e10 ? Number(value.toPrecision(12)) : value) + 0;
}

export function convert(value: number, { factor, shift }: Conversion): number {
  return dropFloatError((value + shift) * factor);
}
