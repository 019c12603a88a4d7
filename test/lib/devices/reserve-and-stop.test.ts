import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { Rig, WIRES } from "../../support/rig";

const holding = (reservation) => Object.assign(new Job(), { reservation });

describe("a reservation", () => {
  let rig, pump;
  beforeEach(async () => {
    rig = new Rig();
    pump = await rig.homedPump();
  });
  const take = (timeoutS = 600, job = new Job()) => rig.tracked(pump, job, () => pump.reserve(job, timeoutS));
  const volumes = () => pump.moves.map(({ stroke }) => stroke.value);

  it("keeps two messages' strokes from interleaving", async () => {
    const transfer = async (volume) => {
      const token = await take();
      await rig.start(pump, "aspirate", volume, holding(token));
      await rig.start(pump, "dispense", volume, holding(token));
      assert.equal(await pump.release(holding(token)), true);
    };
    assert.deepEqual(await rig.outcomes([transfer(10), transfer(20), rig.start(pump, "aspirate", 30)]), [
      "ok",
      "ok",
      "ok",
    ]);
    assert.deepEqual(volumes(), [10, 10, 20, 20, 30]);
  });

  it("lets reads through, lets its holder take it again, and is not released by a stranger", async () => {
    const token = await rig.clock.run(take());
    const waiting = rig.start(pump, "aspirate", 10);
    assert.equal(await rig.do(pump, "get-status"), "idle");
    assert.equal(await rig.clock.run(take(600, holding(token))), token);
    assert.equal(await pump.release(holding("another")), false);
    await rig.clock.advance(5000);
    assert.deepEqual(volumes(), []);
    await rig.clock.run(Promise.all([pump.release(holding(token)), waiting]));
  });

  it("runs out without a stroke, however many writes its holder makes", async () => {
    const token = await rig.clock.run(take(1));
    for (let write = 0; write < 3; write++) {
      await rig.clock.advance(400);
      await rig.do(pump, "set-backlash", write, holding(token));
    }
    await rig.fails("CANCELLED", rig.start(pump, "aspirate", 10, holding(token)));
  });

  it("ends with a failed stroke: its later strokes and everything waiting are cancelled", async () => {
    const token = await rig.clock.run(take());
    const work = [rig.start(pump, "aspirate", 10), take(), rig.start(pump, "dispense", 5, holding(token))];
    assert.deepEqual(await rig.outcomes(work), ["CANCELLED", "CANCELLED", "OVER_LIMIT"]);
    await rig.fails("CANCELLED", rig.start(pump, "aspirate", 5, holding(token)), /reservation has ended/);
    await rig.do(pump, "aspirate", 7);
    assert.deepEqual(volumes(), [7]);
  });

  it("ends after its timeout without a stroke, which a long stroke does not use up", async () => {
    const token = await rig.clock.run(take(1));
    const waiting = rig.start(pump, "aspirate", 10);
    await rig.do(pump, "aspirate", 900, holding(token));
    const strokeEnd = rig.clock.now();
    await rig.fails("CANCELLED", waiting, /ran out/);
    assert.ok(Math.abs(rig.clock.now() - strokeEnd - 1000) < 1);
    await rig.fails("CANCELLED", rig.start(pump, "dispense", 5, holding(token)));
  });
});

describe("a stop", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    it(`on ${wire} fails the running stroke, cancels those waiting, and lets the plunger finish`, async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      const strokes = [500, 10].map((volume) => rig.start(pump, "aspirate", volume));
      await rig.clock.advance(200);
      const after = pump.stop(false).then(() => rig.start(pump, "dispense", 500));
      assert.deepEqual(await rig.outcomes([...strokes, after]), ["STOPPED", "CANCELLED", "ok"]);
      assert.deepEqual(
        pump.moves.map(({ outcome }) => outcome),
        ["finished", "finished"],
      );
    });

    it(`on ${wire} with halt restarts a moving pump, and leaves an idle one homed`, async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      await rig.clock.run(pump.stop(true));
      const stroke = rig.start(pump, "aspirate", 500);
      await rig.clock.advance(200);
      rig.loseRequest("restart");
      assert.deepEqual(await rig.outcomes([stroke, pump.stop(true)]), ["STOPPED", "ok"]);
      assert.equal(pump.moves[0].outcome, "cut");
    });

    it(`on ${wire} promises no move for a stroke that was still being checked`, async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      const stroke = rig.start(pump, "aspirate", 500);
      await rig.clock.advance(1);
      assert.deepEqual(await rig.outcomes([stroke, pump.stop(false)]), ["CANCELLED", "ok"]);
      await rig.clock.advance(1000);
      assert.deepEqual(pump.moves, []);
    });
  }

  it("goes ahead of other devices' queues, and reaches a heater that is thought dead", async () => {
    const rig = new Rig();
    const [busy, probe] = [rig.add("SKtemp", 1), rig.add("SKtemp", 2)];
    await rig.do(probe, "set-heater", true);
    probe.unit.offline = true;
    await rig.outcomes([1, 2].map(() => rig.start(probe, "get-level")));
    probe.unit.offline = false;
    for (let reads = 0; reads < 500; reads++) rig.start(busy, "get-pressure");
    const stoppedAt = rig.clock.now();
    await rig.clock.run(probe.stop(false));
    assert.equal(probe.unit.setting("heater"), false);
    assert.ok(rig.clock.now() - stoppedAt <= 4 * rig.latencyMs);
  });

  it("does not take the late acknowledgement of on for that of off", async () => {
    const rig = new Rig("serial", { retries: 0 });
    const probe = rig.add("SKtemp");
    rig.delayReply("set-heater", 300);
    await rig.fails("TIMEOUT", rig.start(probe, "set-heater", true));
    rig.loseRequest("set-heater");
    await rig.clock.run(probe.stop(false));
    assert.equal(probe.unit.setting("heater"), false);
  });

  it("fails when the heater still reads on, and a flood of stops is not a flood of frames", async () => {
    const rig = new Rig();
    const probe = rig.add("SKtemp");
    rig.script("get-heater", [">01X0301A7FD"], Infinity);
    assert.deepEqual(
      new Set(await rig.outcomes(Array.from({ length: 100 }, () => probe.stop(false)))),
      new Set(["DEVICE_ERROR"]),
    );
    assert.equal(rig.sent("set-heater").length, 1);
  });
});
