import assert from "node:assert/strict";
import { summarise, uncorrectedVolumes } from "../../../lib/liquid/weighing/gravimetry";

const rowsOf = (volume, mass, maxError?) =>
  summarise(
    [0, 1].map(() => ({ volume, mass })),
    1,
    1000,
    maxError,
  );

describe("the limits of a calibration", () => {
  it("fails a volume past maxError, and always past 25%", () => {
    const pass = (volume, mass, maxError?) => rowsOf(volume, mass, maxError)[0].pass;
    assert.deepEqual([pass(100, 97), pass(100, 97, 3), pass(100, 97, 2.9), pass(10, 9, 5)], [true, true, false, false]);
    assert.deepEqual([pass(100, 0.1), pass(100, 74, 50), pass(10, 0.01)], [false, false, false]);
  });

  it("finds the error that the stored correction should have removed", () => {
    const found = (correction, mass) => uncorrectedVolumes([{ volume: 100, correction }], rowsOf(100, mass));
    assert.deepEqual([found(3, 97.2), found(-3, 103)], [[100], [100]]);
    assert.deepEqual([found(3, 99.8), found(3, 103), found(0.05, 99.95), found(0, 97)], [[], [], [], []]);
  });
});
