import assert from "node:assert/strict";
import fc from "fast-check";
import { hasCode } from "../../../lib/errors";
import { loadWeighings, readWeighings } from "../../../lib/liquid/weighing/weighings";
import { savedWeighings, WEIGHINGS } from "./saved-weighings";

const pairs = (input) => readWeighings(input, 5000).map(({ volume, mass }) => [volume, mass]);
const refused = (input, message) => assert.throws(() => pairs(input), { code: "INVALID_INPUT", message });

describe("reading weighings", () => {
  it("reads a list, also as JSON and with units", () => {
    assert.deepEqual(readWeighings(Buffer.from(JSON.stringify(WEIGHINGS)), 1000), WEIGHINGS);
    assert.deepEqual(pairs([{ volume: "0,1 mL", mass: "0.0997 g" }]), [[100, 99.7]]);
  });

  it("reads the same from every way of saving a sheet", () => {
    for (const [way, file] of savedWeighings()) assert.deepEqual(readWeighings(file, 1000), WEIGHINGS, way);
  });

  const forms = {
    "units after a slash or an underscore": "nominal_volume_ul,Net weight / g\n100,0.0997",
    "short names": "V (mL);m (mg)\n0,1;99,7",
    "units as the only headings": "µL,mg\n100,99.7",
    "headings in two languages": "体积 Volume（μL），质量 Mass（g）\n100，0.0997",
    "units in the cells": "volume,mass\n0.1 mL,+ 0.0997 g",
    "a row of units": "Volume,Tare,Mass\n[mL],[g],[g]\n0.1,5,0.0997",
    "a balance's unit column": "Volume;Weight;Unit\n100;0,0997;g",
    "a unit column with no heading": "Volume\tWeight\n100\t0.0997\tg",
    "the tare's own unit column": "Volume,Tare,Unit,Net,Unit\n100,5,g,99.7,mg",
    "other volumes and weights": "Tare weight,Volume,Net weight,Measured volume,Volume (%)\n5000,100,99.7,99.98,10",
    "Excel's separator line and old Mac line ends": "sep=;\rvolume;mass\r100;99,7\r",
    "a title with a quotation mark": '"Bench 2" balance, 5" pan\nvolume,mass\n100,99.7',
    "notes and summaries": "id,volume,mass\nMax,100,99.7\n# 2 tips\nMean,100,99.7\nMax,100,99.7\nEnd of report",
    "summaries labelled in the middle": "Volume,Run,Mass\n100,1,99.7\n100,Mean,99.7\n100,SD,0.12\n100,%CV,0.1",
    "summaries labelled at the right": "Volume,Mass,Note\n100,99.7,\n100,99.7,Average (mg)\n100,0.12,标准偏差",
    "summaries under longer names":
      "Run,Volume,Mass\n1,100,99.7\nStdev,100,0.12\nStandard deviation,100,0.12\nRSD (%),100,1",
    "a summary beside a weighing": "Volume,Mass,,,\n100,99.7,,Mean,99.7",
    "an operator with the initials SD": "Volume,Operator,Mass\n100,SD,99.7",
  };
  for (const [form, text] of Object.entries(forms)) {
    it(`reads ${form}`, () => assert.deepEqual(pairs(text), [[100, 99.7]]));
  }

  it("reads whole masses before a column of whole numbers", () => {
    assert.deepEqual(pairs("Volume,Mass,Run\n1000,997,1"), [[1000, 997]]);
    assert.deepEqual(pairs("Volume,Mass,Lot\n1000,997,7\n1000,997.5,7").flat(), [1000, 997, 1000, 997.5]);
  });

  it("follows a second header", () => {
    assert.deepEqual(pairs("volume,mass\n10,9.9\nmass (g),volume\n0.0997,100").flat(), [10, 9.9, 100, 99.7]);
  });

  it("reads UTF-8 with a stray byte", () => {
    const file = Buffer.concat([Buffer.from("体积,质量,note\n100,99.7,"), Buffer.from([0xe9])]);
    assert.deepEqual(pairs(file), [[100, 99.7]]);
  });

  it("settles three digits after a mark only where the file does", () => {
    assert.deepEqual(pairs("volume;mass (g)\n1000;1,002"), [[1000, 1002]]);
    assert.deepEqual(pairs("volume;mass\n1.000;997,1"), [[1000, 997.1]]);
    assert.deepEqual(pairs("volume;mass\n100;99,712"), [[100, 99.712]]);
    assert.deepEqual(pairs("volume,mass\n2,1.994"), [[2, 1.994]]);
    refused("volume;mass\n\n1000;1,002", /mass in row 3 is "1,002": that is ambiguous.*1.002 or 1002/);
    refused('volume,mass\n"1,000",997', /volume in row 2 .*ambiguous/);
    refused("volume,mass\n1.000,997.1", /volume in row 2 .*ambiguous/);
    refused("volume;mass\n10;9,9\n10;9.9\n2;1,994", /row 4 .*ambiguous/);
  });

  const faults = {
    "decimal commas between commas": ["volume,mass\n100,99,7", /row 2 has more cells.*semicolons/],
    "decimal commas that spill into a note": ["volume,mass,note\n100,99,7,", /row 2 has more cells/],
    "decimal commas that fill an empty column": [
      "Volume,Mass,Note\n20,19,85\n20,19,91",
      /row 2 may have a decimal comma/,
    ],
    "a summary under an unknown name": [
      "id,volume,mass\n1,100,99.7\n2,100,99.5\nStreuung,100,0.14",
      /row 4 .*far from/,
    ],
    "a row with another delimiter": ["id,volume,mass\n1,100,99.7\n2;100;99.8", /row 3/],
    "two columns of one kind": ["title\nvolume,mass,weight\n100,99.7,5", /row 2 has two columns.*"mass" and "weight"/],
    "an unknown unit": ["volume,mass (oz)\n100,1", /row 2 .*"oz" does not convert/],
    "a unit that lost its µ": ["volume,mass (?g)\n1,0.5", /"\?g" does not convert/],
    "an unknown unit in its own column": ["volume,weight,unit\n100,0.5,ct", /"ct" does not convert/],
    "units that disagree": ["volume,mass (g)\n100,99.7 mg", /row 2 .*both "g" and "mg"/],
    "a missing mass": ["volume,mass\n100,99.7\n100,", /mass in row 3 is empty/],
    "a spreadsheet's error": ["volume,mass\n#DIV/0!,99.7", /volume in row 2 is "#DIV\/0!"/],
    "a negative mass": ["volume,mass\n100,-99.7", /mass in row 2 .*over 0/],
    "a volume that no stroke can have": ["volume,mass\n2.5,2.5", /row 2 .*2 or 3 µL/],
    "a volume over the capacity": [[{ volume: 5001, mass: 5000 }], /weighing 1 .*1 to 5000 µL/],
    "an open quotation": ['volume,mass\n100,99.7\n100,"99.8\n100,99.9', /row 3 is not valid CSV/],
    "no header": ["100,99.7", /add a header/],
    "no weighings": ["volume,mass\n", /no weighings/],
    "a timestamp": [1766318400000, /give weighings/],
    "too many rows": [`volume,mass\n${"1,1\n".repeat(100_000)}`, /limit of 100000 rows/],
  };
  for (const [fault, [input, message]] of Object.entries(faults)) {
    it(`refuses ${fault}`, () => refused(input, message));
  }

  it("refuses a damaged workbook, and a file over 10 MB", async () => {
    const rejected = (input, message) => assert.rejects(loadWeighings(input, 5000), { code: "INVALID_INPUT", message });
    await rejected(Buffer.from("PK\x03\x04abc"), /save the sheet as CSV/);
    await rejected(Buffer.alloc(10 * 1024 * 1024 + 1), /10 MB/);
  });

  it("gives weighings or INVALID_INPUT, whatever the text", () => {
    const pieces = fc.constantFrom(
      ...',;\t\n\n". -#',
      "volume",
      "mass",
      "(g)",
      "unit",
      "mg",
      "1",
      "100",
      "99.7",
      "000",
    );
    const text = fc.tuple(fc.constantFrom("", "volume,mass\n", "mass;volume;unit\n"), fc.string({ unit: pieces }));
    const holds = (input) => {
      try {
        return pairs(input).every(([volume, mass]) => Number.isInteger(volume) && mass > 0 && mass < Infinity);
      } catch (error) {
        return hasCode(error, "INVALID_INPUT");
      }
    };
    const input = fc.oneof(
      text.map((parts) => parts.join("")),
      fc.uint8Array(),
      fc.jsonValue(),
    );
    fc.assert(fc.property(input, holds), { seed: 5, numRuns: 1000 });
  });
});
