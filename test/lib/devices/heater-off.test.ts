import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { heaterRig, SWITCHED } from "../../support/heaters";

for (const { kind, model, switchName, on } of SWITCHED) {
  describe(`switching the ${model} on ${kind}`, () => {
    let rig, heater, unit, heat;
    const reset = () => ({ rig, heater, unit, heat } = heaterRig(kind, model, { baudRate: 9600 }));
    beforeEach(reset);

    const WAYS_OFF = {
      off: () => rig.tracked(heater, new Job(), () => heater.turnOff(new Job())),
      [switchName]: () => rig.start(heater, switchName, !on),
      stop: () => heater.stop(false),
    };
    for (const [way, off] of Object.entries(WAYS_OFF)) {
      it(`by ${way} takes under 1 s behind a slider's 100 targets, and cancels those that wait`, async () => {
        rig.latencyMs = 25;
        const targets = [];
        for (let index = 0; index < 100; index++) {
          targets.push(heat(30 + index / 10));
          await rig.clock.advance(20);
        }
        const askedAt = rig.clock.now();
        await rig.clock.run(off());
        assert.ok(rig.clock.now() - askedAt < 1000);
        assert.match((await rig.outcomes(targets)).join(" "), /^(ok )+(CANCELLED ){80,}CANCELLED$/);
        await rig.clock.advance(60_000);
        assert.equal(unit.isOn, false);
      });

      it(`by ${way} leaves it off, wherever that meets a target on its way`, async () => {
        for (let ms = 0; ms < 100; ms += 3) {
          reset();
          await rig.clock.run(heater.turnOff(new Job()));
          const heating = heat(40);
          await rig.clock.advance(ms);
          const [first, second] = await rig.outcomes([heating, off()]);
          await rig.clock.advance(5000);
          assert.deepEqual([["ok", "CANCELLED"].includes(first), second, unit.isOn], [true, "ok", false], `${ms} ms`);
        }
      });

      it(`by ${way} is not undone by a retry of on, whose acknowledgement was lost`, async () => {
        let offing;
        rig.tamper(switchName, (answer) => [answer(), (offing = off())]);
        await rig.outcomes([heat(40)]);
        await rig.clock.run(offing);
        await rig.clock.advance(5000);
        assert.equal(unit.isOn, false);
      });

      it(`by ${way} is read back`, async () => {
        await rig.clock.run(heat(40));
        unit.ignoresOff = true;
        await rig.fails("DEVICE_ERROR", off(), /still reports its output on/);
      });

      it(`by ${way} survives a deploy that comes just after it or just before it`, async () => {
        for (const order of [() => [off(), heater.close()], () => [heater.close(), off()]]) {
          reset();
          await rig.clock.run(heat(40));
          heat(41);
          assert.deepEqual([await rig.outcomes(order()), unit.isOn], [["ok", "ok"], false]);
        }
      });

      it(`by ${way} is finished first when it comes while a closing device waits for a write`, async () => {
        await rig.clock.run(heat(40));
        rig.latencyMs = 20;
        rig.start(heater, on ? "set-window" : "set-p", 2);
        await rig.clock.advance(10);
        const closing = heater.close();
        await rig.clock.advance(1);
        assert.deepEqual([await rig.outcomes([closing, off()]), unit.isOn], [["ok", "ok"], false]);
      });

      it(`by ${way} does not undo a target that is sent after it`, async () => {
        assert.deepEqual([await rig.outcomes([off(), heat(40)]), unit.isOn], [["ok", "ok"], true]);
      });
    }

    it("off overtakes other writes without cancelling them, and ignores expiry", async () => {
      await rig.clock.run(heat(40));
      const writes = Array.from({ length: 50 }, () => rig.start(heater, on ? "set-window" : "set-p", 2));
      const askedAt = rig.clock.now();
      await rig.do(heater, switchName, !on, Object.assign(new Job(), { expiresAt: 0 }));
      assert.ok(rig.clock.now() - askedAt < 40);
      assert.deepEqual(new Set(await rig.outcomes(writes)), new Set(["ok"]));
    });

    it("on is read back, and so is the target", async () => {
      unit.ignoresOn = true;
      await rig.fails("DEVICE_ERROR", heat(40), /still reports its output off/);
      await rig.fails("DEVICE_ERROR", rig.start(heater, switchName, on), /still reports its output off/);
      Object.assign(unit, { ignoresOn: false, ignoresTarget: true });
      await rig.fails("DEVICE_ERROR", heat(45), /holds a target of 40 °C, not 45/);
      await rig.fails("DEVICE_ERROR", rig.start(heater, "set-target", 45));
      assert.equal(unit.isOn, false);
    });

    if (model === "SKtemp") {
      it("off cancels a waiting restart, which would bring a saved heater back on", async () => {
        await rig.clock.run(heat(40));
        await rig.do(heater, "save");
        const work = [rig.start(heater, "set-window", 2), rig.start(heater, "restart"), WAYS_OFF.off()];
        assert.deepEqual([await rig.outcomes(work), unit.isOn], [["ok", "CANCELLED", "ok"], false]);
      });
    }
  });
}

describe("the PID board's target", () => {
  it("is read back", async () => {
    const { rig, heat } = heaterRig("serial", "pid-board");
    rig.tamper("set-target", (_answer, request) => rig.deliver([request]));
    await rig.fails("DEVICE_ERROR", heat(40), /holds a target of 25 °C, not 40/);
  });

  it("and its gains are read back", async () => {
    const { rig, heater } = heaterRig("serial", "pid-board");
    rig.tamper("set-p", (_answer, request) => rig.deliver([request]));
    await rig.fails("DEVICE_ERROR", rig.start(heater, "set-p", 500), /holds 400 as its gain p, not 500/);
    await rig.do(heater, "set-p", 500);
  });
});
