import assert from "node:assert/strict";
import { createDevice } from "../../../lib/devices/create-device";
import { PUMP_MODELS } from "../../../lib/devices/pump/commands";
import { encodeSerial } from "../../../lib/protocol/frame";
import { plugStepAxis } from "../../support/foreign-devices";
import { Rig, WIRES } from "../../support/rig";

const modelOf = (capacity) => PUMP_MODELS.find((model) => model.capacity === capacity);
const configured = (rig, capacity) => createDevice(modelOf(capacity), { name: "pump", address: 1, bus: rig.bus });

describe("a STEP-C axis at a pump's address", () => {
  it("is sent only g, d and E, whatever is asked of the pump", async () => {
    const rig = new Rig();
    const axis = plugStepAxis(rig.simulator);
    const pump = configured(rig, 1000);
    for (const [name, value] of [["home"], ["aspirate", 5], ["get-mix-remaining"], ["set-current", 9], ["restart"]]) {
      await rig.fails("BAD_REPLY", rig.start(pump, name, value), /STEP-C/);
      await rig.clock.advance(5000);
    }
    await rig.outcomes([pump.stop(true)]);
    assert.deepEqual(axis.harmful, []);
  });

  it("is sent no more than that when it takes the place of a pump on a link that stays open", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    pump.unit.address = 7;
    const axis = plugStepAxis(rig.simulator);
    for (let tries = 0; tries < 2; tries++) await rig.fails("BAD_REPLY", rig.start(pump, "aspirate", 5));
    assert.deepEqual(axis.harmful, []);
  });
});

for (const [wire, kind] of Object.entries(WIRES)) {
  describe(`a pump on ${wire}`, () => {
    const reply = (ascii, can) => (kind === "can" ? can : encodeSerial({ wire: "ascii", address: 1, body: ascii }));

    for (const [name, value] of [["aspirate", 10], ["home"], ["set-backlash", 1], ["get-volume"]]) {
      it(`is CONFIG from ${name} on, until a deploy, once a larger one answers on the replugged link`, async () => {
        const rig = new Rig(kind);
        const pump = await rig.homedPump();
        rig.unplug();
        pump.unit.address = 7;
        const other = rig.simulator.plug(modelOf(5000), 1);
        rig.plugged = true;
        await rig.clock.advance(3000);
        await rig.fails("CONFIG", rig.start(pump, name, value), /from 1000 to 5000 µL/);
        assert.deepEqual([other.lastMove, other.setting("backlash")], [undefined, 240]);
        [other.address, pump.unit.address] = [7, 1];
        await rig.fails("CONFIG", rig.start(pump, "aspirate", 10));
        await rig.clock.run(pump.close());
        await rig.do(configured(rig, 1000), "aspirate", 10);
      });
    }

    it("warns when it is smaller than its model, and not when it is larger", async () => {
      for (const [capacity, expected] of [
        [250, /reports 250 µL.*ESM1000UL/],
        [5000, /^none$/],
      ]) {
        const rig = new Rig(kind);
        rig.simulator.plug(modelOf(capacity), 1);
        const homing = rig.start(configured(rig, 1000), "home");
        await rig.clock.run(homing);
        assert.match(homing.job.details.warning ?? "none", expected);
      }
    });

    it("has restarted only if it reads as not homed, whatever it acknowledged", async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      rig.script("restart", [reply("=", "06011101#")]);
      await rig.fails("DEVICE_ERROR", rig.start(pump, "restart"), /has not restarted/);
      rig.loseRequest("restart");
      await rig.fails("TIMEOUT", rig.start(pump, "restart"));
      rig.loseReply("restart");
      await rig.do(pump, "restart");
    });

    it("fails a halt that it acknowledges and ignores", async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      const stroke = rig.start(pump, "mix", { volume: 500, cycles: 10 });
      await rig.clock.advance(100);
      rig.script("restart", [reply("=", "06011101#")], Infinity);
      assert.deepEqual(await rig.outcomes([stroke, pump.stop(true)]), ["STOPPED", "DEVICE_ERROR"]);
    });
  });
}
