import assert from "node:assert/strict";
import fc from "fast-check";
import { commandedVolume, readLiquidClass } from "../../../lib/liquid/liquid-class";
import { planTransfer, planWorklist } from "../../../lib/liquid/transfer-plan";
import { peakOf, stepsOf } from "../../../lib/liquid/transfer-steps";

const PLAIN = { maxLoad: 1000, leadingAir: 0, trailingAir: 0, mixCycles: 0, multiDispense: false, excess: 0 };
const volumes = (loads) => loads.map((load) => load.map(({ volume }) => volume));
const liquidOf = (factor, top = 5000) =>
  readLiquidClass({ name: "oil", correction: [0, top].map((volume) => ({ volume, commanded: volume * factor })) });

const techniques = fc.record({
  maxLoad: fc.integer({ min: 50, max: 1000 }),
  leadingAir: fc.nat(15),
  trailingAir: fc.nat(15),
  excess: fc.nat(15),
  multiDispense: fc.boolean(),
  mixCycles: fc.constant(0),
  liquid: fc.option(fc.constantFrom(0.8, 1.03, 1.25).map(liquidOf), { nil: undefined }),
});
const lists = fc.array(
  fc.record({
    volume: fc.oneof(fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 3000 })),
    from: fc.constantFrom("A1", "A1", "A1", "B1"),
  }),
  { minLength: 1, maxLength: 30 },
);

/** Checks a property of the plans of random lists. */
function forAll(check) {
  const property = fc.property(lists, techniques, (list, technique) => {
    const doses = list.map((dose, index) => ({ ...dose, to: `well ${index}` }));
    const loads = planWorklist(doses, technique);
    check({ doses, technique, loads, steps: loads.map((load) => stepsOf(load, doses, technique)) });
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
}

describe("the transfer planner", () => {
  it("splits into the fewest loads, as equal as can be, larger first", () => {
    assert.deepEqual(volumes(planTransfer(2500, 1, PLAIN)), [[834], [833], [833]]);
    assert.deepEqual(volumes(planTransfer(1000, 2, PLAIN)), [[1000], [1000]]);
    assert.deepEqual(volumes(planTransfer(1000, 1, { ...PLAIN, trailingAir: 1 })), [[500], [500]]);
    assert.deepEqual(volumes(planTransfer(1000, 1, { ...PLAIN, liquid: liquidOf(1.05, 1000) })), [[500], [500]]);
  });

  it("gives each well exactly its volume", () =>
    forAll(({ doses, technique: { liquid, leadingAir, trailingAir }, steps }) => {
      const got = Object.fromEntries(doses.map(({ to }) => [to, 0]));
      for (const { place, stroke, volume } of steps.flat().filter(({ purpose }) => purpose === "deliver")) {
        got[place.well] += volume;
        const air = stroke.value - (liquid ? commandedVolume(liquid, volume) : volume);
        assert.ok([0, leadingAir, trailingAir, leadingAir + trailingAir].includes(air));
      }
      assert.deepEqual(got, Object.fromEntries(doses.map(({ to, volume }) => [to, volume])));
    }));

  it("never fills the tip over maxLoad, nor with two sources", () =>
    forAll(({ doses, technique, loads, steps }) => {
      for (const load of steps) assert.ok(peakOf(load) <= technique.maxLoad);
      for (const load of loads) assert.equal(new Set(load.map(({ row }) => doses[row].from)).size, 1);
    }));

  it("leaves the pump where it began after each load", () =>
    forAll(({ steps }) => {
      const travel = ({ stroke }) => (stroke.name === "aspirate" ? stroke.value : -stroke.value);
      for (const load of steps)
        assert.equal(
          load.map(travel).reduce((a, b) => a + b),
          0,
        );
    }));

  it("uses as few loads as the order of the rows allows", () =>
    forAll(({ doses, technique, loads }) => {
      const { maxLoad, leadingAir, trailingAir, excess, multiDispense, liquid } = technique;
      const room = maxLoad - leadingAir - trailingAir - (multiDispense ? excess : 0);
      const size = (volume) => (liquid ? commandedVolume(liquid, volume) : volume);
      const portions = loads.flat();
      for (const [row, { volume }] of doses.entries()) {
        const count = portions.filter((portion) => portion.row === row).length;
        assert.ok(count === 1 || size(Math.ceil(volume / (count - 1))) > room);
      }
      // The least number of loads for the first n portions, by trying every last load.
      const least = [0];
      for (let end = 1; end <= portions.length; end++) {
        least[end] = Infinity;
        for (let start = end - 1, filled = 0; start >= (multiDispense ? 0 : end - 1); start--) {
          filled += portions[start].commanded;
          if (filled > room || doses[portions[start].row].from !== doses[portions[end - 1].row].from) break;
          least[end] = Math.min(least[end], least[start] + 1);
        }
      }
      assert.equal(loads.length, least.at(-1));
    }));

  it("starts a load at a wash", () => {
    const doses = [{ volume: 5 }, { volume: 5 }, { volume: 5, washBefore: true, washAfter: true }];
    const technique = { ...PLAIN, multiDispense: true };
    const places = planWorklist(doses, technique).map((load) => stepsOf(load, doses, technique).map((s) => s.place.at));
    assert.deepEqual(places, [
      ["source", "destination", "destination"],
      ["wash", "source", "destination", "wash"],
    ]);
  });

  for (const [what, change, message] of [
    ["air that fills the tip", { leadingAir: 600, trailingAir: 400 }, /no room for liquid/],
    ["an excess that fills the tip", { multiDispense: true, excess: 1000 }, /no room for liquid/],
    ["a correction that fits nothing", { maxLoad: 2, liquid: liquidOf(3) }, /no volume fits/],
    ["a mix over the tip", { mixCycles: 1, mixVolume: 1001 }, /mixVolume/],
    ["a mix between shared dispenses", { mixCycles: 1, multiDispense: true }, /multiDispense/],
  ]) {
    it(`refuses ${what}`, () => {
      assert.throws(() => planWorklist([{ volume: 10 }], { ...PLAIN, ...change }), { code: "CONFIG", message });
    });
  }

  it("refuses a transfer of over 10,000 strokes, however large", () => {
    assert.equal(planTransfer(10, 5000, PLAIN).length, 5000);
    for (const [volume, repeat] of [
      [10, 5001],
      [1e15, 1],
      [1, 1e15],
    ]) {
      assert.throws(() => planTransfer(volume, repeat, PLAIN), { code: "INVALID_INPUT", message: /10000/ });
    }
  });

  it("names the rows that the liquid's correction does not cover", () => {
    const doses = [50, 200, 60, 300].map((volume, index) => ({ volume, line: index + 2 }));
    assert.throws(
      () => planWorklist(doses, { ...PLAIN, liquid: liquidOf(1, 100) }),
      (error) => String(error.problems.map(({ line }) => line)) === "3,5",
    );
  });
});
