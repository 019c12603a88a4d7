import assert from "node:assert/strict";
import { loadWeighings } from "../../../lib/liquid/weighing/weighings";
import { workbook } from "../input/made-workbook";

const pairs = async (input, options = {}) =>
  (await loadWeighings(input, 1000, options)).map(({ volume, mass }) => `${volume}:${mass}`).join(" ");

describe("the shapes of weighings", () => {
  const at100 = {
    "one column": "Mass (g)\n0.0997\n0.0998",
    "one column with decimal commas": "Gewicht\n99,7\n99,8",
    "a numbered column with a summary": "No.,Weight,Unit\n1,0.0997,g\n2,0.0998,g\nMean,0.09975,g",
    "a column for each tip": "tip1,tip2\n99.7,99.8",
    "columns of unequal length beside others": "Run,Mass 1 (g),Mass 2 (g),Mean\n1,0.0997,,0.0997\n2,,0.0998,0.0998",
    "bare numbers": "99.7\n99.8\n",
    "columns with letters for names": "A,B\n99.7,99.8",
    "bare numbers in a row": "99.7,99.8",
    "a list of numbers": [99.7, { mass: "0.0998 g" }],
    "MT-SICS": "T S    12.0000 g\r\nS S     0.0997 g\r\nS S     0.0998 g\r\n",
    "MT-SICS with times": "2026-01-05 12:00:01 S S 0.0997 g\n2026-01-05 12:00:09\tS S 0.0998 g",
    "Mettler's print":
      "-- Weighing --\n05.01.2026  12:00\nBalance XS205\n     G      10.0997 g\n     T      10.0000 g\n     N       0.0997 g   \n     N       0.0998 g   ",
    "A&D": "ST,+000.0997  g\r\nST,+000.0998,  g\r\n",
    "A&D under a heading": "Mass\nST,+000.0997  g\nST,+000.0998  g",
    "Sartorius SBI": "N     +   0.0997 g  \r\n+   0.099[8]g  \r\n",
    Ohaus: "    0.0997 g\n    0.0998 g   N",
    "a balance's lines in a table": "Volume,Mass\n100,S S 0.0997 g\n100,ST,+000.0998  g",
    "a status column": "Volume,Status,Mass\n100,ST,99.7\n100,ST,99.8",
  };
  for (const [shape, input] of Object.entries(at100)) {
    it(`reads ${shape}`, async () => assert.equal(await pairs(input, { volume: 100 }), "100:99.7 100:99.8"));
  }

  it("takes the volume from a heading or a column before the node's", async () => {
    const file = workbook({
      Run: [
        ["Mass(mg) 300uL", "Mass (g) 20 µL"],
        [299.80000000000007, 0.0199],
        [1.125 * 267, null],
      ],
    });
    assert.equal(await pairs(file, { volume: 50 }), "300:299.8 20:19.9 300:300.375");
    assert.equal(await pairs("20 µL;100 µL\n19,9;99,7"), "20:19.9 100:99.7");
    assert.equal(await pairs("Volume,Mass\n20,19.9", { volume: 50 }), "20:19.9");
  });

  it("reads a workbook's named sheet", async () => {
    const file = workbook({
      Notes: [["Bench 2"]],
      Data: [
        ["Volume", "Mass"],
        [2, 1.994],
      ],
    });
    assert.equal(await pairs(file, { sheet: "data" }), "2:1.994");
  });

  const faults = {
    "S D": ["S S 0.0997 g\nS D 0.0998 g", /row 2 is unstable/],
    US: ["ST,+000.0997  g\nUS,+000.0998  g", /row 2 is unstable/],
    OL: ["ST,+000.0997  g\nOL,+9999999E+19", /overload.* row 2/],
    "S +": ["S S 0.0997 g\nS +", /overload.* row 2/],
    "an SBI line with no unit": ["N     +   0.0997 g  \nN     +   0.0998    ", /row 2 is unstable/],
    "a short SBI line with no unit": ["+   0.0998    ", /row 1 is unstable/],
    "Ohaus's question mark": ["    0.0997 g\n    0.0998 g ?", /row 2 is unstable/],
    "US in a status column": ["Volume,Mass,Status\n100,99.7,ST\n100,99.8,US", /row 3 is unstable/],
    "US in a column of ST": ["Kopf,Mass\nST,99.7\nUS,99.8", /row 3 is unstable/],
    "an unstable line in a table": ["Volume;Mass\n100;S D 0.0997 g", /row 2 is unstable/],
    "a decimal comma that fills a note": ["Mass,Note\n99,7", /row 2 may have a decimal comma/],
    "US under no heading": ["Volume,,Mass\n100,US,99.7", /row 2 is unstable/],
    "a count of pieces": ["ST,+000.0997  g\nQT,+00000123 PC", /row 2/],
    "decimals under unknown headings": ["Soll,Ist\n100.0,99.7", /row 1 .*not clear which hold masses/],
    "another unit": ["S S 0.4985 ct", /"ct" does not convert/],
    "a negative reading": ["N     -   0.0997 g", /row 1 .*over 0/],
    "two columns with no header": ["100,99.7\n100,99.8", /row 1 .*add a header/],
    "an unknown column among the tips": ["tip1,tip2,Lot\n99.7,99.8,101", /not clear which hold masses/],
  };
  for (const [fault, [input, message]] of Object.entries(faults)) {
    it(`refuses ${fault}`, () => assert.rejects(pairs(input, { volume: 100 }), { code: "INVALID_INPUT", message }));
  }

  it("asks for the volume where the file has none", async () => {
    for (const input of ["tip1,tip2\n99.7,99.8", "S S 0.0997 g"]) await assert.rejects(pairs(input), /set "volume"/);
  });
});
