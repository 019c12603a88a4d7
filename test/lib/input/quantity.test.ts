import assert from "node:assert/strict";
import vm from "node:vm";
import fc from "fast-check";
import { hasCode } from "../../../lib/errors";
import {
  isBlank,
  readBoolean,
  readInRange,
  readList,
  readNumber,
  readObject,
  readText,
  readWhole,
  readWord,
  show,
} from "../../../lib/input/quantity";

const VOLUME = { min: 1, max: 1000, unit: "µL" };
const refused = (read, message = /./) => assert.throws(read, { code: "INVALID_INPUT", message });
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("reading values", () => {
  const accepted = {
    µL: [
      [100, 100, " 100 ", Buffer.from("100\r\n"), "100 µL", "100 μl", "100UL", "100 µL".toUpperCase(), "100微升"],
      [
        100,
        "0.1 mL",
        "0,1 ml",
        ".1ML",
        "100000 nL",
        "１００",
        "１００\u3000ｕＬ",
        "100㎕",
        "+100",
        "1e2",
        "100\u00a0µL",
      ],
      [100, "100 microlitres", Buffer.from("100 µL", "latin1"), Buffer.from("313030cea2c9fd", "hex"), utf16("100")],
      [125, "0,125 mL", "0.125 mL"],
      [1000, "1 000", "1,000.0", "1.000,0", "1'000", "1000.000", "1.0000 mL", "1.000E+03"],
      [30, 30.000000000000004, "30.000000000000004", "0.03 mL"],
      [1.125, 1.125, "1.1250"],
    ],
    "µL/s": [[100, "100 ul/s", "6 mL/min", "100微升/秒", "0.1 ml per second"]],
    "°C": [
      [37, "37℃", "37 °C", "37ºc", "37°", "37度", "37 degrees C", "98.6 °F", "98,6℉", "310.15 K"],
      [37.5, "37,5", "３７．５"],
      [-5, "-5", "\u22125 °C"],
      [0, "-0", "32 F"],
    ],
    K: [[0.5, "0.5 K", "0,5 °C", "0.9 °F"]],
    s: [[90, "1.5 min", "90000 ms", "90秒"]],
    ms: [[200, "0.2 s"]],
    mg: [[99.7, "0.0997 g", "99,7 mg"]],
    hPa: [[1013, "101.3 kPa", "1013 mbar"]],
    mA: [[1300, "1.3 A"]],
    "%": [[50, "50 %"]],
  };
  for (const [unit, rows] of Object.entries(accepted)) {
    it(`reads ${unit} as people type it`, () => {
      for (const [value, ...inputs] of rows) {
        for (const input of inputs) assert.equal(readNumber(input, "value", unit), value, show(input));
      }
    });
  }

  it("refuses what is not one number", () => {
    const inputs = [
      ...[undefined, null, true, [100], { volume: 100 }, new Date(0), 100n, NaN, Infinity, Buffer.from([0, 100])],
      ...["", " ", "0x64", "0b1", "Infinity", "1e999", "10²", "½", "①", "1/2", "1-2", "10 20", "1\n000", "1,2,3"],
      ...["1.2.3", "1,00,000", "100,", ".", "--1", "1_000", "100 µL 5", "~100", "1k", "12:30", "${VOLUME}"],
    ];
    for (const input of inputs) refused(() => readNumber(input, "volume", "µL"), /^volume is /);
  });

  it("refuses a mark that may set off thousands, and offers both readings", () => {
    refused(() => readNumber("1,000", "volume", "µL"), /ambiguous.*write 1 or 1000$/);
    refused(() => readNumber("1.250 mL", "volume", "µL"), /ambiguous.*write 1.2500 or 1250$/);
    refused(() => readNumber("-12.345", "offset"), /write -12.3450 or -12345$/);
  });

  it("refuses a unit of another kind, and any unit where none belongs", () => {
    refused(() => readNumber("37 °C", "volume", "µL"), /"°C" is not a unit that converts to µL/);
    refused(() => readNumber("100 µL/s", "volume", "µL"));
    refused(() => readNumber("3 mL", "cycles"), /no unit/);
  });

  it("names the nearest possible values and never rounds", () => {
    refused(() => readWhole(2.5, "volume", VOLUME), /2 or 3 µL/);
    refused(() => readWhole("400 nL", "volume", VOLUME), /nearest is 1 µL/);
    refused(() => readWhole(1000.5, "volume", VOLUME), /nearest is 1000 µL/);
    refused(() => readWhole(30.0001, "volume", VOLUME), /30 or 31/);
    assert.equal(readWhole(0.1 * 3 * 100, "volume", VOLUME), 30);
  });

  it("keeps to the range", () => {
    for (const input of [0, -1, 1001, 2000.5, 1766318400000]) {
      refused(() => readWhole(input, "volume", VOLUME), /from 1 to 1000 µL/);
    }
    assert.equal(readInRange("1 mL", "volume", VOLUME), 1000);
    refused(() => readInRange(-1, "hold", { min: 0, max: Infinity, unit: "s" }), /0 s or more/);
  });

  it("reads booleans", () => {
    for (const yes of [true, 1, "1", " ON ", "True", Buffer.from("on")]) assert.equal(readBoolean(yes, "heater"), true);
    for (const no of [false, 0, "0", "Off", "ｆａｌｓｅ"]) assert.equal(readBoolean(no, "heater"), false);
    for (const input of [2, "", null, "maybe", [true]]) refused(() => readBoolean(input, "heater"));
  });

  it("reads words, text and blanks", () => {
    assert.equal(readWord(Buffer.from(" ＡＬＬ\n")), "all");
    assert.equal(readWord(1), undefined);
    assert.equal(readText(Buffer.from("\uFEFF Pump Ａ ")), "Pump Ａ");
    assert.deepEqual([undefined, null, " \t", Buffer.alloc(0)].map(isBlank), [true, true, true, true]);
    assert.deepEqual([0, false, [], "0"].map(isBlank), [false, false, false, false]);
  });

  it("reads JSON however Windows saved it", () => {
    const json = '{"note": "5 µL at 20 °C"}\r\n';
    const marked = `\uFEFF${json}`;
    const files = [marked, Buffer.from(marked), Buffer.from(json, "latin1"), utf16(marked), utf16(json)];
    for (const file of [...files, utf16(marked).swap16(), utf16(json).swap16()]) {
      assert.deepEqual(readObject(file, "backup"), { note: "5 µL at 20 °C" });
    }
    assert.deepEqual(readList(Buffer.from("5b22cea2c9fd225d", "hex"), "list"), ["微升"]);
  });

  it("refuses JSON of the wrong shape", () => {
    for (const input of ["[]", [], "null", "", 1, new Map()]) refused(() => readObject(input, "backup"), /an object/);
    refused(() => readList("{}", "points"), /a list/);
    refused(() => readObject('{\n"a": 1,\n}', "backup"), /not valid JSON \(see line 3\)/);
  });

  it("takes values made in a Function node", () => {
    assert.equal(readObject(vm.runInNewContext("({a: 1})"), "value").a, 1);
    assert.equal(readNumber(vm.runInNewContext("new Uint8Array([0x37])"), "value"), 7);
  });

  it("refuses input past the size limits", () => {
    refused(() => readNumber("0".repeat(1025), "volume"), /at most 1024 characters/);
    refused(() => readObject(Buffer.alloc(10 * 1024 * 1024 + 1, " "), "backup"), /10 MB/);
  });

  it("shows a value shortly and on one line", () => {
    assert.equal(show(`a\n\u001b${"b".repeat(100)}`), `"a \uFFFD${"b".repeat(37)}…"`);
  });

  describe("with generated input", () => {
    const options = { seed: 5, numRuns: 2000 };

    it("gives a value or INVALID_INPUT, whatever comes in", () => {
      const pieces = fc.constantFrom(..."0159.,' -+eE１²", "000", "µL", "mL", "°F", "{", "[", "]");
      const input = fc.oneof(
        fc.anything({ withBigInt: true, withDate: true, withTypedArray: true, withNullPrototype: true, withMap: true }),
        fc.uint8Array(),
        fc.string({ unit: pieces }),
      );
      const readers = [
        [(value) => readNumber(value, "x", "°C"), Number.isFinite],
        [(value) => readWhole(value, "x", VOLUME), (whole) => Number.isInteger(whole) && whole >= 1 && whole <= 1000],
        [(value) => readBoolean(value, "x"), (flag) => typeof flag === "boolean"],
        [(value) => readObject(value, "x"), (object) => typeof object === "object" && !Array.isArray(object)],
        [(value) => readList(value, "x"), Array.isArray],
      ];
      const holds = (value, [read, isRight]) => {
        try {
          return isRight(read(value));
        } catch (error) {
          return hasCode(error, "INVALID_INPUT") && error.message.length < 200;
        }
      };
      fc.assert(
        fc.property(input, (value) => readers.every((reader) => holds(value, reader))),
        options,
      );
    });

    it("reads a number written for any locale rightly, or calls it ambiguous", () => {
      const locales = ["en-US", "de-DE", "fr-FR", "de-CH", "sv-SE", "zh-CN-u-nu-fullwide"];
      const formats = locales.flatMap((locale) =>
        [true, false].map((useGrouping) => new Intl.NumberFormat(locale, { useGrouping, maximumFractionDigits: 4 })),
      );
      const parts = [fc.integer({ min: -9999999, max: 9999999 }), fc.nat(4), fc.constantFrom(...formats)];
      fc.assert(
        fc.property(...parts, (digits, decimals, format) => {
          const text = format.format(digits / 10 ** decimals);
          const ambiguous = /^[-−]?[1-9]\d{0,2}[.,]\d{3}$/.test(text.normalize("NFKC"));
          if (ambiguous) refused(() => readNumber(text, "x"), /ambiguous/);
          else assert.equal(readNumber(text, "x"), digits / 10 ** decimals);
        }),
        options,
      );
    });
  });
});
