import assert from "node:assert/strict";
import { deployError, Job } from "../../../lib/devices/base/job";
import { watch } from "../../../lib/operations/watch";
import { Rig } from "../../support/rig";

describe("a watch", () => {
  let rig, probe, events, job;
  function start(command, options = {}) {
    rig = new Rig("can");
    [probe, events, job] = [rig.add("SKtemp"), [], new Job()];
    const record = {
      reading: (value) => events.push(value),
      online: (isOnline) => events.push(isOnline),
      fault: ({ code }) => events.push(code),
    };
    return watch(
      probe,
      probe.command(command),
      { intervalMs: 100, emit: "change", deadband: 0, ...options },
      job,
      record,
    );
  }

  it("emits changes beyond the deadband from the last one emitted", async () => {
    start("get-window", { deadband: 0.2 });
    for (const window of [1, 1.1, 1.2, 1.3, 1.4, 1]) {
      probe.unit.store("window", window);
      await rig.clock.advance(200);
    }
    assert.deepEqual(events, [true, 1, 1.3, 1]);
  });

  it("emits every reading at its rate when asked to, until it is cancelled", async () => {
    const watching = start("get-steady-pid", { emit: "always" });
    await rig.clock.advance(950);
    job.cancel(deployError());
    await watching;
    await rig.clock.advance(rig.bus.timeoutMs);
    assert.deepEqual([events.length, rig.clock.pendingTimers], [11, 0]);
  });

  it("tells when the device goes and comes, and then emits the same reading again", async () => {
    start("get-window");
    for (const offline of [false, true, false]) {
      probe.unit.offline = offline;
      await rig.clock.advance(5000);
    }
    assert.deepEqual(events, [true, 1, false, true, 1]);
  });

  it("tells of a broken sensor once, and gives no number for it", async () => {
    start("get-temperature");
    probe.unit.sensorBroken = true;
    await rig.clock.advance(1000);
    assert.deepEqual(events, [true, "SENSOR_FAULT"]);
  });

  it("piles nothing up behind a slow device", async () => {
    start("get-window", { intervalMs: 10 });
    rig.latencyMs = 150;
    await rig.clock.advance(3000);
    job.cancel(deployError());
    await rig.clock.advance(60_000);
    assert.equal(rig.sent().length, 20);
  });
});
