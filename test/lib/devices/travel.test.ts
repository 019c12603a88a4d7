import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { VolatileMemory } from "../../../lib/devices/base/memory";
import { createDevice } from "../../../lib/devices/create-device";
import { Rig, WIRES } from "../../support/rig";

for (const [wire, kind] of Object.entries(WIRES)) {
  describe(`the evidence for a stroke on ${wire}`, () => {
    let rig, pump, memory;
    async function setUp(model = "ESM1000UL", options = {}) {
      [rig, memory] = [new Rig(kind), new VolatileMemory()];
      pump = rig.add(model, 1, { memory, ...options });
      await rig.do(pump, "home");
    }
    async function redeploy() {
      await rig.clock.run(pump.close());
      const { unit, moves, model } = pump;
      pump = Object.assign(createDevice(model, { name: "again", address: 1, bus: rig.bus, memory }), { unit, moves });
    }
    function start(misbehaviour, name, value?) {
      pump.unit.misbehaviours.push(misbehaviour);
      return rig.start(pump, name, value);
    }
    const isUnknown = (misbehaviour, name, value?, message?) =>
      rig.fails("OUTCOME_UNKNOWN", start(misbehaviour, name, value), message);
    async function warningOf(work) {
      await rig.clock.run(work);
      return work.job.details.warning;
    }
    const writeTable = (correction, table = 0) =>
      rig.do(pump, "set-calibration", { table, direction: "aspirate", points: [{ volume: 1000, correction }] });
    async function activateTables() {
      for (const name of ["save", "restart", "home"]) await rig.do(pump, name);
    }
    beforeEach(() => setUp());

    for (const [travel, volume, model] of [
      [61, 100],
      [350, 500],
      [0.7, 70, "ESM5000UL"],
      [74, 20],
      [4.9, 10, "ESM5000UL"],
      [93.9, 100],
      [106.1, 100],
    ]) {
      it(`is OUTCOME_UNKNOWN for ${travel} of ${volume} µL, in either direction`, async () => {
        await setUp(model);
        await rig.do(pump, "aspirate", 500);
        for (const name of ["dispense", "aspirate"]) {
          await isUnknown({ travelShare: travel / volume }, name, volume, /travelTolerance of 2%/);
        }
        assert.equal(pump.moves.length, 4);
      });
    }

    it("allows travelTolerance, 0.3% of the capacity and 1 µL, and reads no table for it", async () => {
      for (const travelShare of [0.941, 1.059]) await rig.clock.run(start({ travelShare }, "aspirate", 100));
      assert.deepEqual(rig.sent("get-calibration"), []);
      await setUp("ESM1000UL", { travelTolerance: 100 });
      await rig.clock.run(start({ travelShare: 0.61 }, "aspirate", 100));
      await isUnknown({ travelShare: 0.49 }, "aspirate", 100);
    });

    it("keeps the volume from before the job's first stroke in heldBefore", async () => {
      const job = new Job();
      await rig.do(pump, "aspirate", 10);
      await rig.do(pump, "aspirate", 20, job);
      pump.unit.misbehaviours.push({ travelShare: 0.5 });
      await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "aspirate", 500, job));
      assert.deepEqual([job.details.heldBefore, job.details.held], [10, 280]);
    });

    it("is OUTCOME_UNKNOWN for a mix that never runs, or ends elsewhere", async () => {
      await isUnknown({ ignored: true }, "mix", { volume: 500, cycles: 3 }, /never seen to move/);
      await isUnknown({ ignored: true }, "mix", { volume: 10, cycles: 1 }, /never seen to move/);
      await isUnknown({ mixGainUl: 400 }, "mix", { volume: 500, cycles: 3 }, /from 0 to 400 µL/);
    });

    it("warns of an acknowledged mix that was over before the first look", async () => {
      rig.delayReply("mix", 100);
      assert.match(await warningOf(rig.start(pump, "mix", { volume: 5, cycles: 1 })), /too short to be seen/);
    });

    for (const [name, value] of [["dispense", "all"], ["home"]]) {
      it(`is OUTCOME_UNKNOWN when ${value ?? name} leaves what was just drawn, also after a deploy`, async () => {
        for (const volume of [50, 1]) {
          await rig.do(pump, "aspirate", volume);
          await isUnknown({ ignored: true }, name, value);
          await redeploy();
          await isUnknown({ ignored: true }, name, value);
          await isUnknown({ travelShare: 0.4 }, name, value);
          await rig.do(pump, name, value);
        }
      });

      it(`succeeds for ${value ?? name} on a pump that reports 30 µL when empty`, async () => {
        pump.unit.residualUl = 30;
        await activateTables();
        await rig.do(pump, "aspirate", 5);
        for (let times = 0; times < 2; times++) assert.equal(await warningOf(rig.start(pump, name, value)), undefined);
      });
    }

    it("does not call a pump emptied whose empty position it has never seen", async () => {
      await rig.do(pump, "aspirate", 50);
      memory = new VolatileMemory();
      await redeploy();
      assert.match(await warningOf(start({ ignored: true }, "dispense", "all")), /did not move.*50 µL/);
      await isUnknown({ ignored: true }, "home");
    });

    it("learns the empty position again after a change of the home offset", async () => {
      await rig.do(pump, "set-pipetting", { ...pump.unit.setting("pipetting"), homeOffset: 3072 });
      await rig.do(pump, "aspirate", 100);
      await rig.do(pump, "dispense", "all");
      rig.tamper("home", (answer) => {
        pump.unit.residualUl = 30;
        rig.deliver(answer());
      });
      await rig.do(pump, "home");
      await rig.do(pump, "aspirate", 10);
      await isUnknown({ ignored: true }, "dispense", "all", /30 µL was expected/);
    });

    it("warns of a home that ends higher than the one before a failed home, also after a deploy", async () => {
      await rig.do(pump, "aspirate", 80);
      pump.unit.collide();
      await rig.fails("COLLISION", rig.start(pump, "home"));
      await redeploy();
      assert.match(
        await warningOf(start({ travelShare: 0.5 }, "home")),
        /ended at 20 µL, and the one before it at 0 µL/,
      );
      assert.equal(await warningOf(rig.start(pump, "home")), undefined);
    });

    it("does not warn of a home at a new offset that was written, nor of a sound one after a restart", async () => {
      await rig.do(pump, "set-pipetting", { ...pump.unit.setting("pipetting"), homeOffset: 3072 });
      pump.unit.residualUl = 30;
      for (let restarts = 0; restarts < 2; restarts++) {
        await rig.do(pump, "restart");
        assert.equal(await warningOf(rig.start(pump, "home")), undefined);
      }
    });

    it("holds an air gap to the stored one, and warns where nothing was drawn", async () => {
      await isUnknown({ travelShare: 0.4 }, "leading-air-gap");
      await isUnknown({ travelShare: 2 }, "trailing-air-gap");
      await rig.do(pump, "leading-air-gap");
      await rig.do(pump, "set-pipetting", { ...pump.unit.setting("pipetting"), leadingAirGap: 90, trailingAirGap: 0 });
      assert.equal(await warningOf(rig.start(pump, "leading-air-gap")), undefined);
      assert.match(await warningOf(rig.start(pump, "trailing-air-gap")), /^No air was drawn/);
    });

    it("lets a stored table explain as much as it corrects, and reads it once", async () => {
      await writeTable(-200);
      await activateTables();
      await rig.do(pump, "aspirate", 100);
      rig.log.length = 0;
      await rig.do(pump, "aspirate", 200);
      assert.deepEqual(rig.sent("get-calibration"), []);
      await isUnknown({ travelShare: 61 / 80 }, "aspirate", 100);
      await isUnknown({ travelShare: 120 / 80 }, "aspirate", 100);
      await isUnknown({ travelShare: 0.8 }, "dispense", 100);
    });

    it("allows for a table that is not active yet, and for an overwritten one until the restart", async () => {
      await writeTable(200);
      await rig.do(pump, "aspirate", 100);
      await activateTables();
      await writeTable(0);
      await redeploy();
      await rig.do(pump, "aspirate", 100);
      assert.equal(pump.moves.at(-1).to, 120);
      await activateTables();
      await isUnknown({ travelShare: 1.2 }, "aspirate", 100);
    });

    it("asks for a table through many losses, and is OUTCOME_UNKNOWN if it never comes", async () => {
      await writeTable(200);
      await activateTables();
      rig.loseReply("get-calibration", 12);
      await rig.do(pump, "aspirate", 100);
      rig.loseReply("get-calibration", Infinity);
      await isUnknown({ travelShare: 0.6 }, "dispense", 100, /could not be read/);
    });

    for (const [name, value] of [["aspirate", 500], ["mix", { volume: 500, cycles: 10 }], ["home"]]) {
      it(`gives up ${name} within 15 s of its end when the pump says "moving" and only jitters`, async () => {
        await isUnknown({ endlessJitterUl: 0.01 }, name, value, /position does not change/);
        assert.ok(rig.clock.now() - pump.moves.at(-1).endsAt < 15_000);
      });
    }

    it("waits for a plunger that is slower than expected but gets on", async () => {
      await rig.do(pump, "aspirate", 100);
      pump.unit.store("aspirate-speed", 1);
      await rig.do(pump, "aspirate", 30);
      await rig.do(pump, "mix", { volume: 20, cycles: 2 });
      assert.equal(pump.unit.isMoving, false);
    });

    it("reads a position below zero as such, and strokes from there", async () => {
      pump.unit.residualUl = -1;
      assert.equal((await rig.do(pump, "get-volume")).held, -1);
      await rig.clock.advance(100);
      await rig.do(pump, "aspirate", 10);
      await rig.do(pump, "dispense", "all");
    });

    it("holds a home after a collision to the empty position that it knows", async () => {
      pump.unit.collide();
      await rig.fails("COLLISION", rig.start(pump, "aspirate", 60));
      pump.unit.misbehaviours.push({ travelShare: 0.3 });
      await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "home"));
      await rig.do(pump, "home");
    });

    it("homes with onlyIfNotHomed after a collision, even one that the status has forgotten", async () => {
      const isSkipped = async (job = new Job()) => {
        await rig.clock.run(pump.stroke({ name: "home" }, job, { onlyIfNotHomed: true }));
        return job.details.skipped === true;
      };
      for (const forget of [() => undefined, () => pump.unit.reset()]) {
        pump.unit.collide();
        await rig.fails("COLLISION", rig.start(pump, "aspirate", 100));
        forget();
        await redeploy();
        assert.deepEqual([await isSkipped(), await isSkipped()], [false, true]);
      }
    });
  });
}
