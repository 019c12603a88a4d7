import { ON_ANY_BUS, ON_THE_SIMULATOR } from "./bench-checks";
import { JOBS } from "./jobs";
import { REMOTE } from "./remote";
import { runSamples } from "./run-samples";
import { EXAMPLES } from "./samples";

/** A sample that differs from that of 0.1.0 gets a check of its own here. Those in test/released/ never change. */
const CHECKS = { ...REMOTE, ...ON_ANY_BUS, ...ON_THE_SIMULATOR, ...JOBS };

describe("the samples, all in one Node-RED", function () {
  this.timeout(120_000);
  runSamples(EXAMPLES, CHECKS);
});
