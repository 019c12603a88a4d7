import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import { watch } from "../../../lib/operations/watch";
import { heaterRig, SWITCHED } from "../../support/heaters";
import { Rig } from "../../support/rig";

describe("a device", () => {
  for (const [model, read, write] of [
    ["ESM1000UL", "get-status", "set-backlash"],
    ["SKtemp", "get-level", "set-window"],
    ["temp-meter", "get-p", "set-p"],
    ["pid-board", "get-p", "set-p"],
  ]) {
    it(`refuses everything once closed: ${model}`, async () => {
      const rig = new Rig();
      const device = rig.add(model);
      await rig.clock.run(device.close(new LhError("CANCELLED", "shut down")));
      for (const work of [
        () => device.execute(device.command(read), undefined, new Job()),
        () => device.execute(device.command("get-state"), undefined, new Job()),
        () => device.execute(device.command(write), 1, new Job()),
        () => device.write(device.command(write), 1, new Job()),
        () => device.endpoint.ask(device.model.ping),
        () => device.stop(false),
        ...(device.heatTo ? [() => device.heatTo(30, new Job()), () => device.turnOff(new Job())] : []),
      ]) {
        await rig.fails("CANCELLED", work(), /shut down/);
      }
      assert.deepEqual(rig.sent(), []);
    });

    it(`refuses a write that expires while it waits, but no read: ${model}`, async () => {
      const rig = new Rig();
      const device = rig.add(model);
      const job = Object.assign(new Job(), { expiresAt: Date.now() + 60_000 });
      rig.tamper(write, (answer) => [(job.expiresAt = Date.now() - 1), rig.deliver(answer())]);
      const writes = [rig.start(device, write, 1), rig.start(device, write, 2, job)];
      assert.deepEqual([await rig.outcomes(writes), rig.sent(write).length], [["ok", "EXPIRED"], 1]);
      await rig.do(device, read, undefined, job);
    });
  }

  for (const { kind, model, switchName, on } of SWITCHED) {
    it(`does not begin to heat after the expiry, but finishes what it began: ${model} on ${kind}`, async () => {
      const { rig, heater, unit, heat } = heaterRig(kind, model);
      const job = Object.assign(new Job(), { expiresAt: 0 });
      await rig.fails("EXPIRED", heat(40, undefined, job));
      await rig.fails("EXPIRED", rig.start(heater, switchName, on, job));
      assert.deepEqual(rig.sent(), []);
      job.expiresAt = Infinity;
      rig.tamper("set-target", (answer) => [(job.expiresAt = 0), rig.deliver(answer())]);
      await rig.clock.run(heat(40, undefined, job));
      assert.equal(unit.isOn, true);
    });
  }

  it("checks values and channels itself", async () => {
    const { rig, heater, heat } = heaterRig("serial", "pid-board");
    const run = (name, value, channel = 1) =>
      heater.execute(heater.command(name), value, Object.assign(new Job(), { channel }));
    const work = [run("set-p", 1.5), run("set-target", 61), run("set-p", 5, 0), heat(61), heat(NaN)];
    assert.deepEqual([await rig.outcomes(work), rig.sent()], [Array(5).fill("INVALID_INPUT"), []]);
  });

  it("leaves its address to a device in use while it is not in use itself", async () => {
    const rig = new Rig();
    let isUsed = false;
    const [spare, used] = [rig.add("SKtemp", 1, { inUse: () => isUsed }), rig.add("SKtemp", 1)];
    const outcomes = () => rig.outcomes([spare, used].map((device) => rig.start(device, "get-level")));
    assert.deepEqual([await outcomes(), spare.hasYielded, used.hasYielded], [["CONFIG", "ok"], true, false]);
    isUsed = true;
    assert.deepEqual([await outcomes(), spare.hasYielded], [["CONFIG", "CONFIG"], false]);
    await rig.clock.run(spare.close());
    assert.deepEqual(await outcomes(), ["CANCELLED", "ok"]);
  });

  it("says whether it answers", async () => {
    const { rig, heater, unit } = heaterRig("can", "SKtemp");
    const states = [heater.answering];
    heater.answeringChanged.add(() => states.push(heater.answering));
    for (unit.offline of [false, true]) await rig.outcomes([rig.start(heater, "get-level")]);
    assert.deepEqual(states, ["unknown", "answers", "silent"]);
  });

  it("tells once of each change, and of no read", async () => {
    const { rig, heater, unit, heat } = heaterRig("can", "SKtemp");
    const events = [];
    heater.wrote.add(({ command, value, error }) => events.push([command, value, error?.code]));
    await rig.do(heater, "get-level");
    await rig.do(heater, "set-window", "2");
    await rig.clock.run(heater.write(heater.commands.save, undefined, new Job()));
    await rig.do(heater, "set-heater", false);
    await rig.clock.run(heater.stop(false));
    await rig.clock.run(heat(40));
    unit.ignoresOff = true;
    await rig.outcomes([heater.turnOff(new Job())]);
    assert.deepEqual(events, [
      ["set-window", 2, undefined],
      ["save", undefined, undefined],
      ["set-heater", false, undefined],
      ["stop", { halt: false }, undefined],
      ["set-target", 40, undefined],
      ["off", undefined, "DEVICE_ERROR"],
    ]);
  });

  const PROBE_STATE = { temperature: 40, target: 40, heater: true, level: "idle", pressure: 0, clog: "ok" };
  for (const [kind, model, expected] of [
    ["serial", "SKtemp", PROBE_STATE],
    ["can", "SKtemp", PROBE_STATE],
    ["serial", "temp-meter", { temperature: 40, target: 40, heater: true, duty: 20 }],
    ["serial", "pid-board", { target: 40 }],
  ]) {
    it(`gives get-state with the parts of its schema: ${model} on ${kind}`, async () => {
      const { rig, heater, heat } = heaterRig(kind, model);
      await rig.clock.run(heat(40));
      await rig.clock.advance(60_000);
      const state = await rig.do(heater, "get-state");
      // The simulated pressure has a noise of 1.
      if (Math.abs(state.pressure) <= 1) state.pressure = 0;
      assert.deepEqual(state, expected);
      assert.deepEqual(Object.keys(state), Object.keys(heater.command("get-state").result.schema.fields));
      assert.ok(heater.commandNames.includes("get-state"));
    });
  }

  for (const closeAtMs of [1, 5000]) {
    it(`is reported offline at once by a watch when it is closed ${closeAtMs} ms into it`, async () => {
      const { rig, heater } = heaterRig("serial", "pid-board");
      const flags = [];
      const events = { reading: () => undefined, online: (isOnline) => flags.push(isOnline), fault: assert.fail };
      const options = { intervalMs: 60_000, emit: "change", deadband: 0 };
      rig.clock.after(closeAtMs, () => heater.close());
      await rig.clock.run(watch(heater, heater.command("get-state"), options, new Job(), events));
      assert.deepEqual([flags.at(-1), rig.clock.now() < closeAtMs + 100], [false, true]);
    });
  }
});
