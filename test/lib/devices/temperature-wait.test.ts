import assert from "node:assert/strict";
import { heaterRig, stall, SWITCHED, WAIT } from "../../support/heaters";

for (const { kind, model, raw } of SWITCHED) {
  describe(`a wait for the ${model} on ${kind}`, () => {
    let rig, heater, unit, heat;
    beforeEach(() => ({ rig, heater, unit, heat } = heaterRig(kind, model)));
    /** Starts a hold at a temperature that has been reached. */
    async function holding(holdS, wait = {}) {
      await rig.clock.run(heat(37, { ...WAIT, tolerance: 0.1 }));
      return { startedAt: rig.clock.now(), waiting: heat(37, { ...WAIT, holdS, ...wait }) };
    }

    it("switches a runaway off, and says whether that was confirmed", async () => {
      unit.runaway = true;
      const waiting = heat(37, { ...WAIT, holdS: 10 });
      await rig.fails("OVER_TEMPERATURE", waiting, /over its limit.*The heater is off\.$/);
      assert.ok(!unit.isOn && waiting.job.details.measured > 65 && waiting.job.details.measured < 80);
      unit.ignoresOff = true;
      await rig.fails("OVER_TEMPERATURE", heat(37, { ...WAIT, holdS: 10 }), /could NOT be turned off/);
    });

    it("lets a block that is over the limit cool", async () => {
      await rig.clock.run(heat(37));
      unit.celsius = 120;
      assert.equal(await rig.clock.run(heat(37, WAIT)), 37);
    });

    it("lasts as long as its hold, with no warning, when all is well", async () => {
      const { waiting, startedAt } = await holding(30);
      await rig.clock.run(waiting);
      const tookMs = rig.clock.now() - startedAt;
      assert.ok(tookMs >= 30_000 && tookMs < 30_400, String(tookMs));
      assert.equal(waiting.job.details.warning, undefined);
    });

    it("holds for the right time on a line where a reading takes very long", async () => {
      rig.latencyMs = 190;
      const { waiting, startedAt } = await holding(100);
      await rig.clock.run(waiting);
      const tookMs = rig.clock.now() - startedAt;
      assert.ok(tookMs >= 100_000 && tookMs < 112_000, String(tookMs));
    });

    it("starts a hold of 3 s again after a stall of 3.5 s, and says so", async () => {
      const { waiting, startedAt } = await holding(3);
      await rig.clock.advance(500);
      stall(rig, 3500);
      await rig.clock.run(waiting);
      assert.ok(rig.clock.now() - startedAt > 7000);
      assert.match(waiting.job.details.warning, /hold was restarted.*unwatched for 3\.\d s/);
    });

    it("does not count a short stall, and says so", async () => {
      const { waiting, startedAt } = await holding(10);
      await rig.clock.advance(5000);
      stall(rig, 1200);
      await rig.clock.run(waiting);
      const tookMs = rig.clock.now() - startedAt;
      assert.ok(tookMs > 10_800 && tookMs < 12_000, String(tookMs));
      assert.match(waiting.job.details.warning, /hold was extended/);
    });

    it("gives up on a hold that stalls keep restarting", async () => {
      const { waiting } = await holding(10, { timeoutS: 10 });
      for (const ms of [1000, 9000, 17_000]) rig.clock.after(ms, () => stall(rig, 5000));
      await rig.fails("TIMEOUT", waiting, /could not be watched/);
    });

    it("tells that a hold was restarted on leaving the tolerance", async () => {
      const { waiting } = await holding(3);
      await rig.clock.advance(1000);
      unit.celsius = 25;
      await rig.clock.run(waiting);
      assert.match(waiting.job.details.warning, /left the tolerance/);
    });

    for (const [when, wait] of [
      ["on the way", { tolerance: 0, timeoutS: 0.7 }],
      ["in a hold that the block's own heat would pass", { tolerance: 30, holdS: 0.7 }],
      ["in a long hold", { tolerance: 30, holdS: 100 }],
    ]) {
      it(`says within 1 s that the heater is off after a restart ${when}`, async () => {
        unit.restartsOff = true;
        await rig.clock.run(heat(37));
        const waiting = heat(37, { ...WAIT, ...wait });
        await rig.clock.advance(650);
        const restartedAt = rig.clock.now();
        unit.restart();
        await rig.fails("DEVICE_ERROR", waiting, /^the heater is off(?!.*not been switched off)/);
        assert.ok(rig.clock.now() - restartedAt < 1000);
      });
    }

    for (const [target, isOn, told] of [
      [37.3, true, /from 37 °C to 37.3 °C.*not been switched off/],
      [61, false, /from 37 °C to 61 °C.*heater is off/],
    ]) {
      it(`fails when something else changes the target to ${target} °C`, async () => {
        const { waiting } = await holding(10);
        await rig.clock.advance(1000);
        unit.store("target", target * raw);
        await rig.fails("DEVICE_ERROR", waiting, told);
        assert.equal(unit.isOn, isOn);
      });
    }

    it("is CANCELLED by a newer target, also when it reads that target before the write is acknowledged", async () => {
      const { waiting } = await holding(100);
      await rig.clock.advance(1000);
      rig.loseReply("set-target", 2);
      assert.deepEqual(await rig.outcomes([waiting, rig.start(heater, "set-target", 30)]), ["CANCELLED", "ok"]);
    });
  });
}
