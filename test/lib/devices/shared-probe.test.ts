import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { Rig } from "../../support/rig";

describe("two pumps that share a probe", () => {
  it("warns the stroke whose alarm the other has cleared, and only that one", async () => {
    const rig = new Rig();
    const [slow, quick, probe] = [rig.add("ESM1000UL", 1), rig.add("ESM1000UL", 2), rig.add("SKtemp", 3)];
    for (const pump of [slow, quick]) await rig.do(pump, "home");
    const [first, second] = [new Job(), new Job()];
    const running = slow.stroke({ name: "aspirate", value: 900 }, first, { probe });
    await rig.clock.advance(1000);
    await rig.clock.run(Promise.all([running, quick.stroke({ name: "aspirate", value: 10 }, second, { probe })]));
    assert.match(first.details.warning, /another pump's stroke cleared the clog alarm/);
    assert.equal(second.details.warning, undefined);
  });
});
