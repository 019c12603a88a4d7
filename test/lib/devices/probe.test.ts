import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { waitForLevel } from "../../../lib/devices/probe/level";
import { MAX_CURVE_SAMPLES } from "../../../lib/devices/probe/pressure-monitor";
import { dose } from "../../../lib/devices/pump/dosing";
import { readLiquidClass } from "../../../lib/liquid/liquid-class";
import { Rig, WIRES } from "../../support/rig";

for (const [wire, kind] of Object.entries(WIRES)) {
  describe(`the probe board on ${wire}`, () => {
    let rig, pump, probe, job;
    beforeEach(async () => {
      rig = new Rig(kind);
      [pump, probe, job] = [await rig.homedPump(), rig.add("SKtemp", 2, { identifies: true }), new Job()];
      await rig.do(probe, "get-level");
    });
    const aspirate = (volume, options = {}) =>
      rig.tracked(pump, job, () => dose(pump, "aspirate", volume, job, { probe, ...options }));

    it("records a stroke's curve from rest to the end of the liquid's delay, while others get their turn", async () => {
      const liquid = readLiquidClass({
        name: "serum",
        aspirateSpeed: 200,
        aspirateDelay: 0.5,
        correction: [
          { volume: 50, commanded: 52 },
          { volume: 150, commanded: 156 },
        ],
      });
      const stroke = aspirate(100, { liquid });
      await rig.clock.advance(200);
      const askedAt = rig.clock.now();
      await rig.do(probe, "get-level");
      assert.ok(rig.clock.now() - askedAt <= 4 * rig.latencyMs);

      assert.equal(await rig.clock.run(stroke), 100);
      const { curve, profile, commanded } = job.details;
      assert.deepEqual(
        [profile, commanded, pump.moves[0].stroke.value],
        ["aspirate 100 µL at 200 µL/s, serum", 104, 104],
      );
      assert.ok(curve.ms.at(-1) > 1010 && curve.ms.length > 400 && curve.ms.length === curve.pressure.length);
      assert.ok(
        Math.abs(curve.pressure[0]) <= 1 && Math.min(...curve.pressure) < -30 && Math.abs(curve.pressure.at(-1)) <= 1,
      );
    });

    it("gives CLOG with the curve, once the plunger has stopped, and clears the alarm for the next stroke", async () => {
      rig.simulator.trigger(pump.unit, "clog");
      await rig.fails("CLOG", aspirate(100), /aspirate-clog/);
      assert.ok(!pump.unit.isMoving && Math.min(...job.details.curve.pressure) < -300);
      rig.simulator.trigger(pump.unit, "reset");
      assert.equal(await rig.clock.run(aspirate(100)), 100);
    });

    it("allows no stroke while it is mute", async () => {
      probe.unit.offline = true;
      await rig.fails("TIMEOUT", aspirate(100), /SKtemp@2/);
      assert.deepEqual(pump.moves, []);
    });

    it("costs a finished stroke only a warning when it falls silent on the way", async () => {
      const stroke = aspirate(500);
      await rig.clock.advance(100);
      probe.unit.offline = true;
      assert.equal(await rig.clock.run(stroke), 500);
      assert.match(job.details.warning, /curve is incomplete.*alarm could not be read/);
    });

    it("warns that a stroke was unwatched when it restarted on the way, and only then", async () => {
      await rig.clock.run(aspirate(100));
      assert.equal(job.details.warning, undefined);
      const stroke = aspirate(500);
      await rig.clock.advance(100);
      probe.unit.restart();
      rig.simulator.trigger(pump.unit, "clog");
      await rig.clock.run(stroke);
      assert.match(job.details.warning, /stroke was unwatched/);
    });

    describe("waiting for the level", () => {
      const waitFor = (until, onArmed) => rig.tracked(probe, job, () => waitForLevel(probe, until, 2, job, onArmed));
      const later = (event) => () => rig.clock.after(300, () => rig.simulator.trigger(probe.unit, event));

      it("ends on the crossing that it was armed for, and not on an earlier one", async () => {
        await rig.clock.run(waitFor("entered", later("enter-liquid")));
        await rig.fails(
          "TIMEOUT",
          waitFor("entered", () => undefined),
          /within 2 s/,
        );
        await rig.clock.run(waitFor("left", later("leave-liquid")));
      });

      it("gives COLLISION, and does not start the axis while the switch is pressed", async () => {
        await rig.fails("COLLISION", waitFor("entered", later("collision")));
        await rig.fails("COLLISION", waitFor("entered", assert.fail));
      });

      it("does not start the axis when detection does not come on", async () => {
        rig.tamper("reset-level", (answer) => rig.deliver((probe.unit.restart(), answer())));
        await rig.fails("DEVICE_ERROR", waitFor("entered", assert.fail), /detection is off/);
      });

      for (const [how, isSavedOn, restart, told] of [
        ["with detection off", false, () => probe.unit.restart(), /detection is off/],
        ["that makes it forget a crossing", true, () => probe.unit.restart(), /may have missed/],
        ["by a command", true, () => rig.start(probe, "restart"), /may have missed/],
      ]) {
        it(`fails within 1 s of a restart ${how}`, async () => {
          await rig.do(probe, "set-level-detection", isSavedOn);
          await rig.do(probe, "save");
          const waiting = waitFor("entered", () => how.includes("crossing") && probe.unit.cross("left"));
          await rig.clock.advance(300);
          const restartedAt = rig.clock.now();
          restart();
          await rig.fails("DEVICE_ERROR", waiting, told);
          assert.ok(rig.clock.now() - restartedAt < 1000);
        });
      }

      if (kind === "can") {
        it("hears of a crossing that the board reports and that is over before the next poll", async () => {
          await rig.do(probe, "set-level-output", { inverted: false, report: true });
          await rig.clock.run(
            waitFor("entered", () =>
              rig.clock.after(5, () => ["entered", "left"].forEach((crossing) => probe.unit.cross(crossing))),
            ),
          );
          assert.equal(await rig.do(probe, "get-level"), "left");
        });

        it("thins a very long curve out", async () => {
          await rig.clock.run(aspirate(100, { speed: 4 }));
          assert.ok(job.details.curve.ms.length < MAX_CURVE_SAMPLES && job.details.curve.ms.at(-1) > 24_990);
        });
      }
    });
  });
}
