import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { Rig } from "../../support/rig";

describe("a pump after an outage", () => {
  it("fails a halt after which it stays silent", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    const stroke = rig.start(pump, "aspirate", 900);
    await rig.clock.advance(100);
    rig.tamper("restart", (answer) => {
      rig.deliver(answer());
      pump.unit.offline = true;
    });
    await rig.fails("TIMEOUT", pump.stop(true), /restart/);
    await rig.fails("STOPPED", stroke);
  });

  it("does not settle a cut-off stroke by the position of another pump", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    let intent;
    const beforeSend = async (sent) => void (intent = sent);
    await rig.clock.run(pump.stroke({ name: "aspirate", value: 50 }, new Job(), { beforeSend }));
    rig.unplug();
    rig.simulator.unplug(pump.unit);
    rig.add("ESM5000UL", 1, { inUse: () => false });
    rig.plugged = true;
    await rig.clock.advance(3000);
    assert.equal((await rig.clock.run(pump.settleInterrupted(intent, new Job()))).is, "unknown");
  });
});
