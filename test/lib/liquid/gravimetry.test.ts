import assert from "node:assert/strict";
import { correctedTable, objection, summarise, zFactor } from "../../../lib/liquid/weighing/gravimetry";

const rowsOf = (...sets) =>
  summarise(
    sets.flatMap(([volume, ...masses]) => masses.map((mass) => ({ volume, mass }))),
    1,
    1000,
  );
const table = (...pairs) => pairs.map(([volume, correction]) => ({ volume, correction }));

describe("gravimetry", () => {
  it("gives the Z factors of water", () => {
    assert.equal(zFactor(20, 1013).toFixed(4), "1.0029");
    assert.equal(zFactor(25, 1013).toFixed(4), "1.0040");
    assert.equal(zFactor(20, 800).toFixed(4), "1.0026");
  });

  it("gives mean, error and CV for each volume, smallest first", () => {
    assert.deepEqual(rowsOf([100, 96, 97, 98], [10, 11]), [
      { volume: 10, n: 1, mean: 11, error: 10, cv: null, pass: null },
      { volume: 100, n: 3, mean: 97, error: -3, cv: 1.0309, pass: false },
    ]);
    assert.equal(summarise([{ volume: 100, mass: 100 }], 1.0029, 1000)[0].mean, 100.29);
  });

  it("holds each volume to the limits for its share of the capacity", () => {
    for (const [volume, error, cv, pass] of [
      [19, 0, 5, null],
      [20, 10, 1.19, true],
      [20, 0, 1.2, false],
      [99, 0, 1.1, true],
      [100, 0, 1.1, false],
      [999, 3, 0.9, true],
      [1000, 0, 0.6, false],
      [1000, -0.5, 0.4, true],
      [1000, -0.6, 0.1, false],
    ]) {
      const masses = [-cv, 0, cv].map((off) => volume * (1 + error / 100) * (1 + off / 100));
      assert.equal(rowsOf([volume, ...masses])[0].pass, pass, `${volume} µL, error ${error}, CV ${cv}`);
    }
  });

  it("lets one weighing fail but never pass", () => {
    assert.equal(rowsOf([1000, 970])[0].pass, false);
    assert.equal(rowsOf([1000, 1000])[0].pass, null);
  });

  it("adds to the stored correction, and keeps stored points at other volumes", () => {
    const stored = table([100, 3], [500, 15]);
    assert.deepEqual(correctedTable(stored, rowsOf([100, 99.9], [300, 301])), table([100, 3.1], [300, 8], [500, 15]));
    assert.deepEqual(correctedTable([], rowsOf([100, 97.0004])), table([100, 3]));
  });

  it("objects to an error over 25% and to more than six points", () => {
    const six = [10, 20, 30, 40, 50, 60].map((volume) => [volume, volume]);
    assert.equal(objection(rowsOf([100, 75], ...six.slice(1))), undefined);
    assert.match(objection(rowsOf([100, 74.9])).message, /100 µL weighed as 74.9 µL/);
    assert.match(objection(rowsOf(...six, [70, 70])).message, /7 volumes/);
    const rows = rowsOf(...six);
    assert.match(objection(rows, correctedTable(table([500, 1]), rows)).message, /stored ones \(500 µL\)/);
  });
});
