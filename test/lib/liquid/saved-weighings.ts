export const WEIGHINGS = [
  [20, 19.31, 19.42, 19.36],
  [100, 96.6, 96.8, 96.7],
  [1000, 1001, 1002, 1003],
].flatMap(([volume, ...masses]) => masses.map((mass) => ({ volume, mass })));

const GBK = { 体: "cce5", 积: "bbfd", 质: "d6ca", 量: "c1bf", 微: "cea2", 升: "c9fd", 克: "bfcb", μ: "a6cc" };
const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  text: (text) => text,
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": (text) => utf16(`\uFEFF${text}`),
  "UTF-16 with no mark": utf16,
  "UTF-16, big-endian": (text) => utf16(`\uFEFF${text}`).swap16(),
  GBK: (text) => Buffer.concat([...text].map((one) => (one in GBK ? Buffer.from(GBK[one], "hex") : Buffer.from(one)))),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};
const HEADERS = [
  { volume: "Volume (µL)", mass: "Mass (mg)", scale: [1, 1], not: "GBK" },
  { volume: "VOLUME [ML]", mass: "weight [g]", scale: [1000, 1000] },
  { volume: "体积(μL)", mass: "质量(g)", scale: [1, 1000], not: "Windows-1252" },
  { volume: "体积(微升)", mass: "质量(克)", scale: [1, 1000], not: "Windows-1252" },
];

function sheet({ volume, mass, scale }, delimiter, mark, untidy) {
  const cell = (value) => {
    const text = String(Number(value.toFixed(6))).replace(".", mark);
    return text.includes(delimiter) ? `"${text}"` : text;
  };
  const rows = [[volume, mass], ...WEIGHINGS.map((row) => [cell(row.volume / scale[0]), cell(row.mass / scale[1])])];
  if (!untidy) return rows.map((row) => row.join(delimiter)).join("\n");
  const lines = rows.map(([first, second], index) => [index || "No.", second, "tip A", first].join(delimiter));
  return ["Gravimetric check, bench 2; 21.5 C", "", ...lines.toSpliced(4, 0, delimiter.repeat(3)), "", ""].join("\r\n");
}

/** WEIGHINGS as `[description, file]`, in each mix of encoding, header, delimiter, decimal mark and layout. */
export function* savedWeighings() {
  const dialects = [..."\t;,"].flatMap((delimiter) => [...".,"].map((mark) => [delimiter, mark]));
  for (const [encoding, encode] of Object.entries(ENCODINGS)) {
    for (const header of HEADERS.filter(({ not }) => not !== encoding)) {
      for (const [delimiter, mark] of dialects) {
        for (const untidy of [false, true]) {
          const text = sheet(header, delimiter, mark, untidy);
          yield [`${encoding}:\n${text}`, encode(text)];
        }
      }
    }
  }
}
