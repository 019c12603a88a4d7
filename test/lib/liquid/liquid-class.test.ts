import assert from "node:assert/strict";
import { commandedVolume, readLiquidClass } from "../../../lib/liquid/liquid-class";

const points = (...pairs) => pairs.map(([volume, commanded]) => ({ volume, commanded }));
const corrected = (...pairs) => readLiquidClass({ name: "serum", correction: points(...pairs) });

describe("liquid classes", () => {
  it("takes the defaults for blank properties", () => {
    const liquid = readLiquidClass({ name: "water", aspirateSpeed: "", dispenseDelay: " ", correction: "" });
    assert.deepEqual(liquid, { name: "water", aspirateDelay: 0, dispenseDelay: 0, correction: [] });
    assert.equal(commandedVolume(liquid, 7), 7);
  });

  it("reads saved strings, and sorts the points", () => {
    const correction = JSON.stringify(points(["0.1 mL", "104"], ["", ""], [10, "11,5"], [100, 104]));
    assert.deepEqual(readLiquidClass({ name: "oil", dispenseSpeed: "50", aspirateDelay: "500 ms", correction }), {
      name: "oil",
      dispenseSpeed: 50,
      aspirateDelay: 0.5,
      dispenseDelay: 0,
      correction: points([10, 11.5], [100, 104]),
    });
  });

  it("gives CONFIG for bad or contradictory properties", () => {
    for (const [config, message] of [
      [{ aspirateSpeed: 0 }, /"oil": aspirateSpeed is 0/],
      [{ dispenseDelay: "${DELAY}" }, /dispenseDelay/],
      [{ correction: "[{" }, /not valid JSON/],
      [{ correction: [{ volume: 10 }] }, /commanded volume of correction point 1 is empty/],
      [{ correction: [{ vol: 10, cmd: 11 }] }, /volume of correction point 1 is empty/],
      [{ correction: points([10, 11], [10, 12]) }, /each volume once/],
      [{ correction: points([10, 110], [100, 104]) }, /110 µL for 10 µL but 104 µL for 100 µL/],
    ]) {
      assert.throws(() => readLiquidClass({ name: "oil", ...config }), { code: "CONFIG", message });
    }
  });

  it("interpolates and rounds to whole µL", () => {
    const liquid = corrected([10, 12], [100, 105], [200, 204]);
    const commanded = [10, 25, 55, 100, 150, 200].map((volume) => commandedVolume(liquid, volume));
    assert.deepEqual(commanded, [12, 28, 59, 105, 155, 204]);
  });

  it("refuses a volume outside the points", () => {
    for (const volume of [9, 101]) {
      assert.throws(() => commandedVolume(corrected([10, 12], [100, 105]), volume), {
        code: "INVALID_INPUT",
        message: /covers 10 to 100 µL/,
      });
    }
  });

  it("never commands 0, which would empty the pump", () => {
    assert.throws(() => commandedVolume(corrected([0, 0], [100, 40]), 1), { code: "INVALID_INPUT" });
  });
});
