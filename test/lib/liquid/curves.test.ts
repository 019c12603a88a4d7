import assert from "node:assert/strict";
import { readCurve } from "../../../lib/liquid/curves/curve";
import { judge } from "../../../lib/liquid/curves/judge";
import { check, curvesOf, learn, NO_REFERENCES, readReferences } from "../../../lib/liquid/curves/references";
import { typicalOf } from "../../../lib/liquid/curves/typical";
import { randomFrom, strokeCurve } from "./made-curves";

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const taught = (curves) => curves.reduce((known, curve) => learn(known, "p", curve), NO_REFERENCES);
const converted = ({ ms, pressure }, convert) => ({ ms, pressure: pressure.map(convert) });
const CLOG = { resistance: () => 4 };
const AIR = { resistance: () => 0.1 };

/** Learns 20 strokes, and judges others made with the same options. */
function bench(options = {}, change = (curve) => curve) {
  const random = randomFrom(1);
  const stroke = (fault = {}) => change(strokeCurve(random, { ...options, ...fault }));
  const typical = typicalOf(curvesOf(taught(many(20, () => stroke())), "p"));
  const verdicts = (count, fault) => [...new Set(many(count, () => judge(typical, stroke(fault)).verdict))];
  return { stroke, verdicts, judge: (curve) => judge(typical, curve) };
}

describe("pressure curves", () => {
  for (const [name, options, change] of [
    ["an aspiration", {}],
    ["a dispense with a delay after it", { plateau: 50, tail: 200 }],
    ["a short stroke", { duration: 60 }],
    ["a slow stroke of a few counts", { plateau: -6, duration: 1000 }],
    ["a host that stalls", { stalls: 0.1 }],
    ["another unit and offset", {}, (curve) => converted(curve, (value) => 101.325 + value / 1000)],
    ["coarse rounding", {}, (curve) => converted(curve, (value) => Math.round(value / 8))],
    ["times of day", {}, ({ ms, pressure }) => ({ ms: ms.map((time) => time + 1.7e12), pressure })],
  ]) {
    it(`passes 200 normal strokes and names clog and air: ${name}`, () => {
      const { verdicts } = bench(options, change);
      assert.deepEqual([verdicts(200), verdicts(10, CLOG), verdicts(10, AIR)], [["ok"], ["clog"], ["air"]]);
    });
  }

  it("follows a pressure at rest that has drifted", () => {
    const { verdicts } = bench();
    for (const rest of [300, 20, -20, -30, -45]) {
      assert.deepEqual([verdicts(5, { rest }), verdicts(5, { rest, ...AIR })], [["ok"], ["air"]], `at ${rest}`);
    }
  });

  it("sees through a first sample that still holds the pressure of a clog", () => {
    const { stroke, judge } = bench();
    const verdictOf = (fault) => judge(converted(stroke(fault), (value, index) => (index ? value : -300))).verdict;
    assert.deepEqual([{}, CLOG, AIR].map(verdictOf), ["ok", "clog", "air"]);
  });

  it("names a fault that begins late, and says when it was worst", () => {
    const { stroke, judge } = bench({ duration: 1000 });
    const { verdict, departure } = judge(stroke({ resistance: (ms) => (ms > 600 && ms < 700 ? 2 : 1) }));
    assert.equal(verdict, "clog");
    assert.ok(Math.abs(departure.ms - 700) < 30 && Math.abs(departure.size - 48) < 4, JSON.stringify(departure));
    assert.equal(judge(stroke({ resistance: (ms) => (ms > 700 ? 0.1 : 1) })).verdict, "air");
  });

  it("calls a zig-zag irregular, on one side of the band or both", () => {
    const { verdicts } = bench({ duration: 1000 });
    for (const middle of [1, 2]) {
      assert.deepEqual(verdicts(5, { resistance: (ms) => middle + Math.sin(ms / 25) }), ["irregular"]);
    }
  });

  it("forgives one sample just outside the band, but not one far out", () => {
    const { stroke, judge } = bench({ duration: 1000 });
    const spiked = (size) => judge(converted(stroke(), (value, index) => (index === 80 ? value - size : value)));
    assert.deepEqual([spiked(18).verdict, spiked(60).verdict], ["ok", "irregular"]);
  });

  it("gives the band at the curve's own times and in its unit", () => {
    const { stroke, judge } = bench({ rest: 1000 });
    const curve = stroke();
    const { band } = judge(curve);
    assert.deepEqual(band.ms, curve.ms);
    assert.ok(curve.pressure.every((value, index) => band.low[index] < value && value < band.high[index]));
    assert.ok(Math.abs(band.low[20] - 938) < 3 && Math.abs(band.high[20] - 964) < 3);
  });

  it("passes a longer recording, but not one that misses much of the stroke", () => {
    const { stroke, judge, verdicts } = bench({ duration: 1000 });
    assert.deepEqual(verdicts(5, { tail: 300 }), ["ok"]);
    const { ms, pressure } = stroke();
    for (const cut of [(list) => list.slice(0, 80), (list) => list.toSpliced(40, 80)]) {
      const { verdict, warning } = judge({ ms: cut(ms), pressure: cut(pressure) });
      assert.equal(verdict, "irregular");
      assert.match(String(warning), /too little/);
    }
  });

  it("warns when the learned curves cannot show air", () => {
    const { stroke, judge } = bench({ plateau: -1 });
    assert.match(String(judge(stroke()).warning), /air would not show/);
    const clear = bench();
    assert.equal(clear.judge(clear.stroke()).warning, undefined);
  });

  it("is not spoilt by odd curves among the learned ones", () => {
    const { stroke } = bench();
    for (const odd of [{ resistance: () => 100 }, AIR, { duration: 5 }, { duration: 5000 }, { rest: 1e6 }]) {
      const known = taught(many(20, (index) => stroke(index % 10 === 0 ? odd : {})));
      const faults = [{}, { resistance: () => 1.5 }, { resistance: () => 0.5 }];
      assert.deepEqual(
        faults.map((fault) => check(known, "p", stroke(fault)).verdict),
        ["ok", "clog", "air"],
      );
    }
  });

  it("refuses what is not a curve", () => {
    for (const [curve, message] of [
      [undefined, /curve is empty/],
      [{ ms: [0], pressure: [0] }, /1 samples/],
      [{ ms: [0, 1, 2], pressure: [0, 1] }, /3 times and 2 pressures/],
      [{ ms: [0, 2, 1], pressure: [0, 1, 2] }, /back in time at ms\[2\]/],
      [{ ms: [3, 3], pressure: [0, 1] }, /takes no time/],
      [{ ms: [0, 1], pressure: [0, null] }, /pressure\[1\] is empty/],
      [{ ms: [0, 1], pressure: [NaN, 0] }, /pressure\[0\] is NaN/],
      [{ ms: [0, 1], pressure: [0, 1e300] }, /too large/],
      [{ ms: new Array(100_001), pressure: [] }, /2 to 100000/],
    ]) {
      assert.throws(() => readCurve(curve, "curve"), { code: "INVALID_INPUT", message });
    }
  });

  describe("references", () => {
    const { stroke } = bench();

    it("need 20 curves", () => {
      assert.throws(() => check(taught(many(19, () => stroke())), "p", stroke()), {
        code: "NOT_LEARNED",
        message: /19 of the 20/,
      });
    });

    it("keep the newest 30 curves, in 150 samples each", () => {
      const curves = curvesOf(taught(many(40, (index) => stroke({ duration: 3000, rest: index * 1000 }))), "p");
      assert.deepEqual(
        curves.map(({ pressure }) => [pressure.length, Math.round(pressure[0] / 1000)]),
        many(30, (index) => [150, index + 10]),
      );
    });

    it("refuse a profile past the hundredth, and go on learning the others", () => {
      const full = many(100, String).reduce((known, name) => learn(known, name, stroke()), NO_REFERENCES);
      assert.throws(() => learn(full, "another", stroke()), { code: "INVALID_INPUT", message: /100 profiles/ });
      assert.equal(curvesOf(learn(full, "7", stroke()), "7").length, 2);
    });

    it("come back from JSON as they were, and are checked whole", () => {
      const known = taught(many(20, () => stroke()));
      assert.deepEqual(readReferences(JSON.stringify(known), "import"), known);
      const [good] = known.references;
      for (const [change, message] of [
        [{ format: 2 }, /format of import is 2/],
        [{ references: [good, good] }, /twice/],
        [{ references: [good, { curves: good.curves }] }, /references\[1\].profile/],
        [{ references: [{ profile: "q", curves: [...good.curves, ...good.curves] }] }, /40 curves/],
        [{ references: [good, { profile: "q", curves: [{ ms: [0, 1] }] }] }, /references\[1\].curves\[0\].pressure/],
      ]) {
        assert.throws(() => readReferences({ ...known, ...change }, "import"), { code: "INVALID_INPUT", message });
      }
    });
  });
});
