import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { calibrate } from "../../../lib/operations/calibration";
import { Rig } from "../../support/rig";

const OPTIONS = { table: 2, direction: "dispense", temperature: 20, pressure: 1013, write: true, fresh: false };

describe("calibrate", () => {
  let rig, pump;
  const run = async (input, options = {}) => {
    const job = new Job();
    const result = await rig.clock.run(calibrate(pump, input, { ...OPTIONS, ...options } as never, job));
    return { ...result, warning: job.details.warning };
  };

  beforeEach(() => {
    rig = new Rig("serial");
    pump = rig.add("ESM1000UL");
  });

  it("names the table to select, and warns when a second round finds the same error", async () => {
    const first = await run("volume,mass\n100,96.7");
    assert.match(first.next, /select-calibration with 2/);
    assert.equal(first.warning, undefined);
    assert.match(
      (await run("volume,mass\n100,96.8", { write: false })).warning,
      /100 µL.*table 2 may not be in effect/,
    );
    assert.equal((await run("volume,mass\n100,99.6", { write: false })).warning, undefined);
    assert.equal((await run("volume,mass\n100,96.8", { fresh: true })).warning, undefined);
  });

  it("holds a file of masses to its volume and maxError", async () => {
    const { rows } = await run("S S 0.0967 g\nS S 0.0968 g", { volume: 100, maxError: 2, write: false });
    assert.deepEqual(
      rows.map(({ volume, n, pass }) => [volume, n, pass]),
      [[100, 2, false]],
    );
  });

  it("does not pass grams that were taken as mg", async () => {
    const { rows, warning } = await run("volume,mass\n100,0.0997\n100,0.0998", { write: false });
    assert.equal(rows[0].pass, false);
    assert.match(warning, /check the unit/);
  });
});
