import assert from "node:assert/strict";
import { join } from "node:path";
import { runSamples } from "../examples/run-samples";
import { sampleNames } from "../examples/samples";
import { CONNECTED } from "./connected";
import { PIPETTING } from "./pipetting";

const FOLDER = join(__dirname, "../fixtures/released-0.1.0/examples");
const CHECKS = { ...PIPETTING, ...CONNECTED };

// These flows and their checks stand for what users have built. If one fails, mend the product.
describe("the samples of 0.1.0, on the present code,", function () {
  this.timeout(120_000);
  runSamples(FOLDER, CHECKS);

  it("are all here", () => assert.deepEqual(sampleNames(FOLDER), Object.keys(CHECKS)));
});
