import assert from "node:assert/strict";
import fc from "fast-check";
import { hasCode } from "../../../lib/errors";
import { readWell } from "../../../lib/input/well";
import { readWorklist } from "../../../lib/input/worklist/read-worklist";
import { workbook } from "./made-workbook";

const read = (input, options = {}) => readWorklist(input, { rounding: 0, ...options });
const place = (plate, well) => [plate, well].filter(Boolean).join("/");
const brief = async (input, options?) =>
  (await read(input, options)).rows
    .map((row) => `${place(row.fromPlate, row.from)}>${place(row.toPlate, row.to)}:${row.volume}`)
    .join(" ");
const refused = (input, message, options?) => assert.rejects(read(input, options), { code: "INVALID_INPUT", message });

function reads(cases) {
  for (const [name, [input, expected, options]] of Object.entries<never[]>(cases)) {
    it(`reads ${name}`, async () => assert.equal(await brief(input, options), expected));
  }
}

function refuses(cases) {
  for (const [name, [input, message, options]] of Object.entries<never[]>(cases)) {
    it(`refuses ${name}`, () => refused(input, message, options));
  }
}

describe("wells", () => {
  it("normalises a plate's wells, and leaves other names as text", () => {
    assert.deepEqual(readWell(" b01 "), { well: "B1", row: 2, column: 1 });
    assert.deepEqual(readWell("AF48"), { well: "AF48", row: 32, column: 48 });
    assert.deepEqual(
      [7, "Trough 1", "A0"].map((name) => readWell(name)),
      [{ well: "7" }, { well: "Trough 1" }, { well: "A0" }],
    );
    assert.throws(() => readWell({}), { code: "INVALID_INPUT" });
  });
});

describe("worklist tables", () => {
  for (const header of [
    "Source Well,Destination Well,Volume",
    "SourceWellID,DestinationWellID,Volume (in ul)",
    "src_well,DestWell,transfer_vol",
    "SOURCEWELL,Well,aspiration vol (uL)",
    "from,to,VolumeuL",
    "源孔,目标孔,体积（微升）",
  ]) {
    it(`reads the header ${header}`, async () => assert.equal(await brief(`${header}\nA01,b2,10`), "A1>B2:10"));
  }

  it("gives each row's line, and the headings that it took", async () => {
    assert.deepEqual(await read("Run 7\n\nPlate,Well,Conc (ng/µL),Liquid 1 (mL)\nP1,A1,3,0.05"), {
      rows: [{ line: 4, volume: 50, to: "A1", toPlate: "P1" }],
      columns: { volume: "Liquid 1 (mL)", to: "Well", toPlate: "Plate" },
    });
  });

  reads({
    "slots before labware": [
      "Source Labware,Source Slot,Source Well,Dest Slot,Dest Well,Volume\nnest,1,A1,4,B1,5",
      "1/A1>4/B1:5",
    ],
    "a well that fromColumn makes the source": ["labware_name,Well,Volume\nP,A1,5", "P/A1>:5", { fromColumn: "well" }],
    "named columns": ["a;b;c\nA1;B1;5", "A1>B1:5", { fromColumn: "a", toColumn: "b", volumeColumn: "c" }],
    "rows and columns": ["Row,Column,Volume\nB,3,5", ">B3:5"],
    "a title with a size and initials": [
      "1.5 mL tubes, by ML\nWell,Volume from 15 mL tube (µL)\nA1,5\nWell,Volume\nA2,5",
      ">A1:5 >A2:5",
    ],
    "plates that are named like wells": ["Source,Source Well,Dest,Dest Well,Volume\nP1,A1,P2,B1,5", "P1/A1>P2/B1:5"],
    "units under an unknown heading": ["Well,Volume,Einheit\nA1,5,mL", ">A1:5000"],
    "only volumes": ["Volume\n5\n6", ">:5 >:6"],
    "0, x and - as no transfer": ["Well,Volume\nA1,0\nA2,x\nA3,-\nA4,5", ">A4:5"],
    "an Echo's nL": ["Destination Well,Transfer Volume\nA1,3000", ">A1:3", { unit: "nL" }],
    "units in cells, a column or a row": [
      "Well,Volume,Unit\nA1,1 mL,\nA2,2000,nL\nWell,Volume,Unit\n,mL,\nA3,2,",
      ">A1:1000 >A2:2 >A3:2000",
    ],
    "CR line ends and a comma header over tabs": ["Well,Volume (mL)\rA1\t0,05\rA2\t1\r", ">A1:50 >A2:1000"],
    "UTF-16 with semicolons": [Buffer.from('\uFEFFWell;Volume (µL)\r\n"A1";1.000,0\r\n', "utf16le"), ">A1:1000"],
    "notes and totals": ["Well,Volume\n# first row\nA1,5\n,\nTotal,5\nEnd of list", ">A1:5"],
    "joined files": ["Well,Volume\nA1,5\nVolume (mL),Well\n1,A2", ">A1:5 >A2:1000"],
    "halves, rounded up": ["Well,Volume\nA1,2.5\nA2,10.4", ">A1:3 >A2:10", { rounding: 20 }],
    "three decimals in every row": ["Well,Volume\nA1,5.000", ">A1:5"],
    objects: [
      [
        { volume: "0,1 mL", from: 1, to: "a01", toPlate: "P" },
        { volume: 5, to: "A2" },
      ],
      "1>P/A1:100 >A2:5",
    ],
    JSON: ['[{"Well":"A1","Volume":5}]', ">A1:5"],
    "a list of lists": [
      [
        ["Well", "Volume"],
        ["A1", 5],
      ],
      ">A1:5",
    ],
  });

  refuses({
    "Transfer Volume with no unit": ["Destination Well,Transfer Volume\nA1,40", /line 1: .*Echo.*"unit"/],
    "a unit against the heading": ["Well,Volume (mL)\nA1,1", /"unit" is µL, but .* says mL/, { unit: "µL" }],
    "a unit that lost its µ": ["Well,Volume ?L\nA1,1", /unit of the volumes unclear/],
    "a title with another unit": ["All volumes in nL\nWell,Volume\nA1,1000", /line 1: .*set "unit"/],
    "a bare number among mL": ["Well,Volume\nA1,1 mL\nA2,2", /Line 3: .*its unit/],
    "several volumes": ["Well,DNA Volume,Water (µL)\nA1,1,2", /"DNA Volume", "Water \(µL\)".*"volumeColumn"/],
    "a volume that is not to be moved": ["Well,Dead volume\nA1,1", /"volumeColumn"/],
    "a column that is not there": ["Well,Volume\nA1,1", /"toColumn" is "Ziel"/, { toColumn: "Ziel" }],
    "wells under an unknown heading": ["Ziel,Volume\nA1,1", /"Ziel".*"toColumn"/],
    "sources under an unknown heading": ["Quelle,Well,Volume\nA1,B1,1", /"Quelle".*"fromColumn"/],
    "a concentration's unit": ["Well,Volume of 10 mg/mL stock\nA1,1", /set "unit"/],
    "a well beside a destination": ["Well,Dest Well,Volume\nA1,B1,1", /"fromColumn"/],
    "a plate of neither side": ["Plate,From,To,Volume\n1,A1,B1,1\n2,A1,B1,1", /"Source Plate"/],
    "an empty volume": ["Well,Volume\nA1,1\nA2,", /Line 3: the volume is empty/],
    "an empty volume beside a name": ["To,Volume\nTube one,1\nTube two,", /Line 3: the volume is empty/],
    "an empty volume beside a sample": ["Sample,Volume\nS1,10\nS2,", /Line 3: the volume is empty/],
    "an empty well": ["Well,Volume\nA1,1\n,1", /Line 3: the column "Well" is empty/],
    "an empty plate": ["Plate,Well,Volume\nP,A1,1\n,A2,1", /Line 3: the column "Plate" is empty/],
    "a negative volume": ["Well,Volume\nA1,-1", /negative/],
    "thousands or decimals": ["Well,Volume\nA1,50\nA2,1.000", /Line 3: .*may mean 1 or 1000/],
    "an unquoted decimal comma": ["Well,Volume,Note\nA1,2,5", /Line 2: .*decimal comma/],
    "a row with another delimiter": ["Id,Well,Volume\n1,A1,5\n2;A2;5", /Line 3: .*one delimiter/],
    "a transfer above the header": ["A1,5\nWell,Volume\nA2,5", /Line 1: .*above the header/],
    "less than half a µL": ["Well,Volume\nA1,0.4", /smallest stroke/, { rounding: 100 }],
    "a well that is no text": [[{ volume: 1, to: {} }], /Line 1: .*text or a number/],
    "an item that is no object": [[{ volume: 1 }, 5], /Line 2: the row is 5/],
    "no transfers": ["Well,Volume\nA1,0", /no transfers/],
    "no header": ["A1,5", /is a header/],
    "a timestamp": [1766318400000, /give a list/],
    "over 10 MB": [Buffer.alloc(10 * 1024 * 1024 + 1), /10 MB/],
  });

  it("lists the first 100 bad rows, and the least rounding that would do", async () => {
    const file = `Well,Volume\n${"A1,6.2\n".repeat(150)}A2,3.5`;
    const error = await read(file).catch((caught) => caught);
    assert.match(error.message, /^151 rows are bad\. Line 2: 6\.2 µL.*"rounding" to 14\.3%/);
    assert.deepEqual([error.problems.length, error.problems[99].line], [100, 101]);
    assert.equal((await read(file, { rounding: 14.3 })).rows.length, 151);
    await refused(file, /^1 row is bad\. Line 152/, { rounding: 14.2 });
  });

  it("reads 100,000 rows and no more", async function () {
    this.timeout(30_000);
    const file = `Well,Volume\n${"A1,5\n".repeat(100_000)}`;
    assert.equal((await read(file)).rows.length, 100_000);
    await refused(`${file}A1,5`, /limit of 100000 rows/);
    await refused("R;a;;;1;1;b;;;1;999999999;5;;1;1;0", /limit of 100000 rows/);
  });

  it("gives whole volumes or INVALID_INPUT, whatever comes in", async () => {
    const pieces = fc.constantFrom(...',;\t\n\n". -xAD', "A1", "Well", "Volume", "(mL)", "1", "2", "2.5", "000");
    const heads = fc.constantFrom("", "Well,Volume\n", ",1,2\nA,", "A;r;;;1;;9\nD;r;;;1;;", "R;a;;;1;1;b;;;1;");
    const text = fc.tuple(heads, fc.string({ unit: pieces })).map((parts) => parts.join(""));
    const holds = (input) =>
      read(input).then(
        ({ rows }) => rows.every(({ volume }) => Number.isInteger(volume) && volume >= 1),
        (error) => hasCode(error, "INVALID_INPUT"),
      );
    await fc.assert(fc.asyncProperty(fc.oneof(text, fc.uint8Array(), fc.jsonValue()), holds), {
      seed: 7,
      numRuns: 500,
    });
  });
});

describe("plate maps", () => {
  reads({
    "full-width column numbers": [",１,２\nA,5,6", ">A1:5 >A2:6"],
    "row by row": ["Plate (7),1,2,3\nA,5,,6\nB,x,7,0", ">A1:5 >A3:6 >B2:7"],
    "a part of a plate, with its unit and totals": [
      "Title\n;mL;3;4;Sum\n;C;0,1;0,2;0,3\n;Total;0,1;0,2",
      ">C3:100 >C4:200",
    ],
  });
  refuses({
    "a bad cell by its well": [",1,2\nA,5,water", /Line 2: .*"water".*well A2/],
    "a second map": [",1,2\nA,5,5\n\n,1,2\nA,5,5", /Line 4: a second plate map/],
    "volumes under no column number": [",1,two,3\nA,5,5,5", /Line 2: .*"two", which is not a column number/],
    "a plate's size in the corner": ["Deepwell 2 mL,1\nA,5", /set "unit"/],
    "an Echo's title": ["Transfer Volume\n,1\nA,5", /set "unit"/],
    "a row twice": [",1,2\nA,5,5\nA,5,5", /Line 3: row A/],
    "a row with no letter": [",1,2\nA,5,5\n,5,5", /Line 3: .*no row letter/],
    "decimal commas": [",1,2\nA,5,5,5", /Line 2: .*more cells/],
    "a map with no header": ["A,1,2\nB,3,4", /is a header/],
    "numbers with no corner": ["1,2,3\nA,5,6,", /is a header/],
  });
});

describe("workbooks", () => {
  const list = [["Well", "Volume"], ["A1", 0.1 * 3 * 1000], [], ["A2", 1.125]];
  const two = workbook({
    One: list,
    Empty: [],
    Two: [
      [null, 1],
      ["B", 5],
    ],
  });
  const map = (cell) =>
    workbook({
      Map: [
        [null, 1, 2],
        ["A", 5, cell],
      ],
    });
  reads({
    "the only filled sheet": [workbook({ Empty: [], One: list }), ">A1:300 >A2:1", { rounding: 12 }],
    "a named sheet": [two, ">B1:5", { sheet: "Two" }],
  });
  refuses({
    "a fraction with its line": [workbook({ One: list }), /1 row is bad. Line 4: 1.125 µL/],
    "several sheets": [two, /"One", "Two".*"sheet"/],
    "an unknown sheet": [two, /"sheet" is "Three"/, { sheet: "Three" }],
    "a formula's error": [map((at) => `<c r="${at}" t="e"><f>1/0</f><v>#DIV/0!</v></c>`), /#DIV\/0!.*well A2/],
    "a formula with no result": [map((at) => `<c r="${at}"><f>B2*2</f><v></v></c>`), /#FORMULA!.*well A2/],
    "a far cell": [workbook({ One: '<row r="9000"><c r="XFD9000"><v>1</v></c></row>' }), /filled area/],
    "a large unpacked size": [workbook({ One: list }, 30e6), /64 MB when unpacked/],
    "a false unpacked size": [workbook({ One: list }, 10), /damaged/],
    "a workbook that was cut short": [two.subarray(0, 300), /damaged/],
    "a workbook read as text": [two.toString(), /as a Buffer/],
    "an .xls": [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls workbook/],
  });
});

describe("Tecan worklists", () => {
  const line = (record, position, volume, tip = "") =>
    `${record};${record === "A" ? "Src" : "Dst"};;96;${position};;${volume};;;${tip}\r\n`;

  it("makes a row of each D, and notes the washes", async () => {
    const file = `C;für Müller\r\nW;\r\n${line("A", "A01", 12)}${line("D", 1, 5)}${line("D", 2, 6)}B;\r\nW1;\r\n`;
    const places = { from: "A1", fromPlate: "Src", toPlate: "Dst" };
    assert.deepEqual((await read(Buffer.from(file, "latin1"))).rows, [
      { line: 4, volume: 5, ...places, to: "1", washBefore: true },
      { line: 5, volume: 6, ...places, to: "2", washAfter: true },
    ]);
  });

  reads({
    "a reagent's range without its excluded wells": ["R;T;;;1;8;P;;;1;4;20;Water;1;5;0;2;3", "T/1>P/1:20 T/1>P/4:20"],
    "three decimals": [line("A", 1, "5.000") + line("D", 2, "5.000"), "Src/1>Dst/2:5"],
  });
  refuses({
    "several tips": [line("A", 1, 5) + line("A", 2, 5) + line("D", 1, 5), /Line 2: .*several tips/],
    "another tip": [line("A", 1, 5, "1") + line("D", 1, 5, "2"), /Line 2: .*another tip/],
    "more than was drawn": [line("A", 1, 9) + line("D", 1, 5) + line("D", 2, 5), /Line 3: .*10 µL.*9 µL/],
    "a D after a wash": [`${line("A", 1, 9)}${line("D", 1, 5)}W;\n${line("D", 2, 4)}`, /Line 4: .*no A/],
    "an A with no D": [line("A", 1, 5), /Line 1: .*no D/],
    "a script command": ['B;Aspirate(1,"Water")', /Line 1: .*not a record/],
    "a short line": ["A;Src;;96;1", /needs 7–11 fields/],
    "another unit": [line("A", 1, 5) + line("D", 1, 5), /always in µL/, { unit: "nL" }],
  });
});
