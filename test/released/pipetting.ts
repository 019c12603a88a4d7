import assert from "node:assert/strict";
import type { Sample } from "../examples/samples";

/** What each sample of 0.1.0 that is worked by its buttons must show. */
export const PIPETTING: Record<string, (sample: Sample) => Promise<void>> = {
  async "01 First dose"({ press, next, strokes, done }) {
    await press("dose");
    assert.equal(typeof (await next("pressure")), "number");
    assert.deepEqual(strokes(), ["home", "aspirate 100", "dispense 100"]);
    assert.deepEqual(done(/^set-(target|heater)/), ["set-target 37", "set-heater true"]);
  },

  async "02 Serial dilution"({ press, next, strokes }) {
    const volumes = [200, 100, 50, 25];
    const transfer = (volume) => [`aspirate ${volume}`, `dispense ${volume}`, 'mix {"volume":50,"cycles":2}'];
    await press("volumes in µL");
    assert.deepEqual(
      await next("dilution"),
      volumes.map((volume, index) => ({ well: index + 2, volume })),
    );
    assert.deepEqual(strokes(), ["home", ...volumes.flatMap(transfer)]);

    const before = strokes().length;
    await press("volumes in µL", { payload: [20, 2.5, 30] });
    assert.equal((await next("dilution failed")).code, "INVALID_INPUT");
    await press("volumes in µL", { payload: [10] });
    await next("dilution");
    assert.deepEqual(strokes().slice(before), ["home", ...transfer(20), "home", ...transfer(10)]);
  },

  async "03 Heat, wait and dispense"({ press, next, done }) {
    await press("warm dose");
    const temperature = await next("dispensed at °C");
    assert.ok(Math.abs(temperature - 37) <= 0.5, `${temperature} °C`);
    const steps = done(/^(aspirate|dispense|set-heater)$/);
    assert.deepEqual(steps, ["aspirate 200", "set-heater true", "dispense 200", "set-heater false"]);
  },

  async "04 Find the surface"({ press, next, strokes }) {
    await press("find liquid");
    assert.equal(await next("level"), "left");
    assert.deepEqual([await next("stop the axis"), await next("stop the axis")], ["surface", "surface"]);
    await press("hit the rim");
    assert.equal(await next("stop the axis"), "COLLISION");
    await press("find liquid");
    assert.equal(await next("level"), "left");
    const sampled = ["home", "aspirate 50", "trailing-air-gap"];
    assert.deepEqual(strokes(), [...sampled, "home", ...sampled]);
  },

  async "05 Clog recovery"({ press, next, strokes }) {
    await press("dose with a clog");
    assert.deepEqual(await next("dosed"), { volume: 100, attempt: 2 });
    assert.deepEqual(strokes(), ["home", "aspirate 100", "dispense all", "aspirate 100", "dispense 100"]);
  },

  async "06 Recovery with Catch"({ press, next, strokes }) {
    await press("lost reply");
    assert.deepEqual(await next("aspirated"), { held: 100, homedAgain: false });
    await press("power cut");
    assert.deepEqual(await next("aspirated"), { held: 100, homedAgain: true });
    await press("collision");
    assert.equal((await next("may have moved")).code, "COLLISION");
    await press("2.5 µL");
    assert.equal((await next("did not move")).code, "INVALID_INPUT");
    assert.equal(strokes().at(-1), "home");
  },

  async "07 Liquid classes"({ press, next, done }) {
    for (const liquid of ["water", "glycerol 50%", "ethanol"]) {
      await press(liquid);
      assert.equal((await next(`${liquid} dosed`)).volume, 100);
    }
    assert.deepEqual(done(/^dispense$/), ["dispense 100", "dispense 104", "dispense 100"]);
    assert.ok(done(/^set-aspirate-speed$/).includes("set-aspirate-speed 80"));
  },

  async "08 Pressure curve check"({ press, next, shown }) {
    await press("learn 20 strokes");
    assert.equal(await next("finished"), "learned");
    async function verdictOf(button: string, debug: string, tries = 5) {
      const [before, failedBefore] = [shown(debug).length, shown("curve failed").length];
      await press(button);
      await next("finished");
      // A stalled machine leaves a hole in the recording, which the check rightly refuses to judge.
      const stalled = /too little/.test(shown("curve failed")[failedBefore]?.warning);
      return stalled && tries > 1 ? verdictOf(button, debug, tries - 1) : shown(debug)[before]?.verdict;
    }
    assert.equal(await verdictOf("clog", "curve failed"), "clog");
    assert.equal(await verdictOf("empty well", "curve failed"), "air");
    assert.equal(await verdictOf("normal stroke", "curve passed"), "ok");
  },

  async "09 Calibration"({ press, next, done }) {
    await press("evaluate");
    const { rows, points } = await next("evaluation");
    assert.deepEqual(
      rows.map(({ volume, n, error }) => [volume, n, Math.round(error)]),
      [100, 500, 1000].map((volume) => [volume, 5, -3]),
    );
    assert.deepEqual(done(/^set-/), []);
    await press("write the table");
    assert.deepEqual(await next("table written"), points);
    assert.deepEqual(done(/^(save|restart|home)$/), ["save", "restart", "home"]);
  },

  async "10 Backup and restore"({ press, next }) {
    await press("back up");
    assert.equal((await next("backup")).settings["aspirate-speed"], 321);
    await press("compare");
    const differences = await next("differences");
    assert.deepEqual(
      differences.map(({ name, backup }) => [name, backup]),
      [["aspirate-speed", 321]],
    );
    await press("restore");
    assert.deepEqual(await next("mended"), differences);
    await press("compare");
    assert.deepEqual(await next("differences"), []);
  },

  async "11 Four devices at once"({ press, next }) {
    await press("run all");
    const { probe, ...exact } = await next("four results");
    assert.deepEqual(exact, { pump: 100, meter: 45, pidBoard: 8 });
    assert.ok(Math.abs(probe - 30) <= 1, `${probe} °C`);
  },
};
