import assert from "node:assert/strict";
import type { Sample } from "./samples";

const dose = (volume: number) => [`aspirate ${volume}`, `dispense ${volume}`];

/** Learns, then gives a function that checks one stroke. */
async function learnCurves({ press, next }: Sample) {
  await press("learn 20 strokes");
  assert.equal(await next("finished"), "learned");
  return async function verdict(tries = 5) {
    await press("check a stroke");
    const judged = await next("verdict");
    // A stalled machine leaves a hole in the recording, which the check rightly refuses to judge.
    return /too little/.test(judged.warning) && tries > 1 ? verdict(tries - 1) : judged.verdict;
  };
}

/** What each sample that is worked by its buttons, and needs no simulated fault, must show on any bus. */
export const ON_ANY_BUS: Record<string, (sample: Sample) => Promise<void>> = {
  async "01 First dose"({ press, next, strokes, done }) {
    await press("dose");
    assert.equal(await next("result"), "Dosed 100 µL at 37 °C");
    assert.deepEqual(strokes(), ["home", ...dose(100)]);
    assert.deepEqual(done(/^set-(target|heater)/), ["set-target 37", "set-heater true"]);
  },

  async "02 Serial dilution"({ press, next, strokes }) {
    await press("dilute", { payload: [20, 2.5].map((volume) => ({ from: "A1", to: "A2", volume })) });
    assert.equal((await next("dilution failed")).code, "INVALID_INPUT");
    await press("home");
    await next("dilution homed");
    // A second press during the series must not dose it again.
    await Promise.all([press("dilute"), press("dilute")]);
    assert.equal((await next("dilution failed")).code, "UNFINISHED");
    assert.deepEqual(
      (await next("dilution")).rows.map(({ from, to, state }) => `${from} ${to} ${state}`),
      ["A1 A2 done", "A2 A3 done", "A3 A4 done", "A4 A5 done"],
    );
    const step = [...dose(100), 'mix {"volume":50,"cycles":2}'];
    assert.deepEqual(strokes(), ["home", ...step, ...step, ...step, ...step]);
    for (const button of ["resume", "cancel"]) {
      await press(button);
      assert.match((await next("dilution failed")).message, /\bdone\b/);
    }
  },

  async "03 Heat, wait and dispense"({ press, next, done }) {
    await press("warm dose");
    assert.equal(await next("warm dose ended"), "Dispensed, and the heater is off");
    const steps = done(/^(aspirate|dispense|set-heater)$/);
    assert.deepEqual(steps, ["aspirate 200", "set-heater true", "dispense 200", "set-heater false"]);
  },

  async "07 Liquid classes"({ press, next, done }) {
    for (const liquid of ["water", "glycerol 50%", "ethanol"]) {
      await press(liquid);
      const dosed = await next("dosed");
      assert.deepEqual([dosed.liquid, dosed.volume], [liquid, 100]);
    }
    assert.deepEqual(done(/^dispense$/), ["dispense 100", "dispense 104", "dispense 100"]);
    assert.ok(done(/^set-aspirate-speed$/).includes("set-aspirate-speed 80"));
  },

  async "09 Calibration"({ press, next, done }) {
    await press("back up");
    assert.ok((await next("backup")).settings["aspirate-speed"] > 0);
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
};

/** What the samples with faults or several buses must show. */
export const ON_THE_SIMULATOR: Record<string, (sample: Sample) => Promise<void>> = {
  async "04 Find the surface"({ press, next, strokes }) {
    await press("find liquid");
    await next("lower the needle");
    await press("hit the rim");
    assert.equal(await next("stop the axis"), "COLLISION");
    await press("clear faults");

    await press("find liquid");
    await next("lower the needle");
    await press("needle touches");
    assert.equal(await next("stop the axis"), "surface");
    await next("raise the needle");
    await press("needle leaves");
    assert.deepEqual([await next("stop the axis"), await next("level")], ["surface", "left"]);
    assert.deepEqual(strokes(), ["home", "home", "aspirate 50", "trailing-air-gap"]);
  },

  async "05 Clog recovery"({ press, next, strokes, waitFor }) {
    const failedTry = ["aspirate 100", "dispense all", 'mix {"volume":50,"cycles":2}'];
    await press("block the needle");
    await press("dose", { attempt: 2 });
    assert.equal((await next("gave up")).code, "CLOG");
    assert.deepEqual(strokes(), ["home", ...failedTry, "aspirate 100"]);

    await press("dose");
    await waitFor("the liquid to be put back", () => strokes().slice(5).includes("dispense all"));
    await press("clear the needle");
    assert.deepEqual(await next("dosed"), { volume: 100, attempt: 2 });
    assert.deepEqual(strokes().slice(5), ["home", ...failedTry, ...dose(100)]);
  },

  async "06 Recovery with Catch"({ press, next, strokes }) {
    async function doseAfter(fault: string, debug: string) {
      await press(fault);
      await press("dose 100 µL");
      return next(debug);
    }
    assert.deepEqual(await doseAfter("power cut", "dosed"), { volume: 100, homedAgain: true });
    assert.deepEqual(await doseAfter("lost reply", "dosed"), { volume: 100, homedAgain: false });
    await press("dose 2.5 µL");
    assert.equal((await next("did not move")).code, "INVALID_INPUT");
    const { code, heldBefore, delivered } = await doseAfter("collision", "may have moved");
    assert.deepEqual([code, heldBefore, delivered], ["COLLISION", 0, 0]);
    assert.ok((await next("µL in the pump")) < 100);
    // What the collision has left in the pump is not homed away unasked.
    await press("dose 100 µL");
    assert.equal((await next("did not move")).code, "UNFINISHED");
    assert.deepEqual(strokes(), ["home", ...dose(100), ...dose(100), "aspirate 100"]);

    assert.equal((await doseAfter("home", "dosed")).volume, 100);
    await press("history");
    const transfers = (await next("journal")).filter(({ command }) => command === "transfer");
    assert.equal(transfers.filter(({ outcome }) => outcome === "ok").length, 3);
  },

  async "08 Pressure curve check"(sample) {
    const verdict = await learnCurves(sample);
    assert.equal(await verdict(), "ok");
    await sample.press("clog");
    assert.equal(await verdict(), "clog");
    await sample.press("clear faults");
    await sample.press("empty well");
    assert.equal(await verdict(), "air");
    assert.deepEqual(sample.shown("not judged"), []);
  },

  async "11 Four devices at once"({ press, next }) {
    await press("run all");
    const results = await next("four results");
    assert.deepEqual([results["CAN pump"], results["block meter"].target, results["reagent PID board"]], [100, 45, 8]);
    assert.equal(typeof results["CAN probe"], "number");
    await press("scan the line");
    assert.deepEqual(
      (await next("devices found")).map(({ address }) => address),
      [1, 2],
    );
  },

  async "15 Dashboard"({ press, next, shown, strokes, waitFor }) {
    const click = (topic: string, payload = "") => press("pump controls", { topic, payload });
    const status = async () => (await next("status line")).payload;
    await click("dose", "40");
    const { text, mayHaveMoved } = await status();
    assert.match(text, /^NOT_HOMED: bench pump/);
    assert.equal(mayHaveMoved, false);
    await click("home");
    assert.match((await status()).text, /^Homed/);
    await click("dose", "40");
    assert.match((await status()).text, /^Dosed .* 40 µL$/);
    assert.match((await next("verdict")).verdict, /^not learned/);
    assert.match((await next("curve")).payload[0].series, /^pressure/);

    await press("worklist", { action: "run", payload: "Well,Volume (µL)\nA1,10\nB1,20" });
    assert.match((await status()).text, /^Worklist.* done$/);
    await waitFor("the plate map", () => shown("worklist").at(-1).payload.report?.done === 2);
    assert.deepEqual(strokes(), ["home", ...dose(40), ...dose(10), ...dose(20)]);
  },
};
