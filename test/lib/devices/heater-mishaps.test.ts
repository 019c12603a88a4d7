import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { Rig } from "../../support/rig";

describe("a heater that fails at an awkward moment", () => {
  it("is switched off if it restarts between taking its target and being switched on", async () => {
    const rig = new Rig();
    const probe = rig.add("SKtemp", 1);
    const stopListening = rig.bus.traced.add(({ direction, command }) => {
      if (direction !== "tx" || command !== "set-heater") return;
      stopListening();
      probe.unit.restart();
    });
    const failure = { code: "DEVICE_ERROR", message: /changed from 30 °C to 37 °C.* is off/ };
    await assert.rejects(rig.clock.run(probe.heatTo(30, new Job())), failure);
    assert.equal(probe.unit.isOn, false);
  });

  it("is switched off if it has run away and levelled off before the wait", async () => {
    const rig = new Rig();
    const probe = rig.add("SKtemp", 1);
    await rig.clock.run(probe.heatTo(30, new Job()));
    probe.unit.runaway = true;
    await rig.clock.advance(60_000);
    const waiting = probe.heatTo(31, new Job(), { tolerance: 1, holdS: 0, timeoutS: 2 });
    await assert.rejects(rig.clock.run(waiting), { code: "OVER_TEMPERATURE" });
    assert.equal(probe.unit.isOn, false);
  });
});
