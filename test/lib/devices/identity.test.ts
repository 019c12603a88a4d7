import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { waitForLevel } from "../../../lib/devices/probe/level";
import { dose } from "../../../lib/devices/pump/dosing";
import { plugModbusSlave, plugStepAxis } from "../../support/foreign-devices";
import { heaterRig } from "../../support/heaters";

describe("identifying a device before acting", () => {
  let rig, heater, unit, heat;
  const setUp = (model) => ({ rig, heater, unit, heat } = heaterRig("serial", model));
  /** Configures the model where no such device is. */
  const setUpAbsent = (model) => [setUp(model), rig.simulator.unplug(unit)];
  const names = () => rig.log.map(({ command }) => command);
  async function replug() {
    rig.unplug();
    rig.plugged = true;
    await rig.clock.advance(3000);
  }

  for (const echoes of [false, true]) {
    for (const [configured, attached, writes] of [
      ["pid-board", "temp-meter", { "set-address": 200, "set-p": 5, "set-target": 40 }],
      ["temp-meter", "pid-board", { "set-p": 5, "set-target": 40, "set-paused": true }],
    ]) {
      it(`writes nothing to a ${attached} taken for a ${configured}${echoes ? ", on a line that echoes" : ""}`, async () => {
        setUpAbsent(configured);
        rig.echoes = echoes;
        rig.add(attached, 1, { inUse: () => false });
        for (const [name, value] of Object.entries(writes)) {
          await rig.fails("CONFIG", rig.start(heater, name, value), new RegExp(`is not a ${configured}`));
        }
        assert.deepEqual(new Set(names()), new Set(["identify"]));
      });
    }

    for (const [model, command, reads] of [
      ["pid-board", "set-p", 1],
      ["temp-meter", "set-p", 3],
      ["SKtemp", "set-window", 2],
    ]) {
      it(`checks the ${model} once on each connection${echoes ? " that echoes" : ""}`, async () => {
        setUp(model);
        rig.echoes = echoes;
        for (const connections of [1, 2]) {
          assert.deepEqual(await rig.outcomes([1, 2].map((value) => rig.start(heater, command, value))), ["ok", "ok"]);
          assert.equal(rig.sent("identify").length, connections * reads);
          await replug();
        }
      });
    }
  }

  for (const [what, registers] of [
    ["two registers", [230, 50]],
    ["thirty registers", Array(30).fill(0)],
    ["other values", Array(100).fill(77)],
  ]) {
    it(`writes nothing to a Modbus slave with ${what}, not even off`, async () => {
      setUpAbsent("temp-meter");
      const slave = plugModbusSlave(rig.simulator, 1, registers);
      const work = [() => heat(40), () => rig.start(heater, "set-p", 1), () => heater.stop(false)];
      for (const each of work) await rig.fails("CONFIG", each());
      assert.deepEqual(new Set(slave.heard.map((body) => body.slice(0, 2))), new Set(["03"]));
    });
  }

  it("sends only g to an axis at a probe's address, also when one of its replies is lost", async () => {
    setUpAbsent("SKtemp");
    const pump = await rig.homedPump(2);
    const axis = plugStepAxis(rig.simulator, 1);
    for (const work of [
      () => rig.start(heater, "get-pressure"),
      () => rig.start(heater, "get-state"),
      () => rig.start(heater, "set-address", 5),
      () => heat(40),
      () => heater.stop(false),
      () => waitForLevel(heater, "entered", 1, new Job(), assert.fail),
      () => dose(pump, "aspirate", 10, new Job(), { probe: heater }),
    ]) {
      axis.loses = 1;
      await rig.fails("CONFIG", work(), /is not a SKtemp/);
    }
    assert.deepEqual([new Set(axis.heard), pump.moves], [new Set(["g"]), []]);
  });

  for (const [when, change] of Object.entries({
    "on a new connection": () => replug(),
    "after the probe has been away": () => rig.outcomes([1, 2].map(() => rig.start(heater, "get-level"))),
  })) {
    it(`notices an axis in the probe's place ${when}`, async () => {
      setUp("SKtemp");
      await rig.do(heater, "get-pressure");
      rig.simulator.unplug(unit);
      await change();
      const axis = plugStepAxis(rig.simulator, 1);
      await rig.fails("CONFIG", rig.start(heater, "set-window", 1));
      assert.deepEqual(axis.harmful, []);
    });
  }

  it("gives no temperature for a meter whose format is impossible", async () => {
    setUpAbsent("temp-meter");
    plugModbusSlave(rig.simulator, 1, Array(33).fill(9));
    await rig.fails("DEVICE_ERROR", rig.start(heater, "get-temperature"), /9/);
  });

  it("does not take an empty address for a probe, since an axis may be switched on later", async () => {
    setUpAbsent("SKtemp");
    await rig.fails("TIMEOUT", rig.start(heater, "get-pressure"));
    const axis = plugStepAxis(rig.simulator, 1);
    await rig.fails("CONFIG", rig.start(heater, "get-pressure"));
    assert.deepEqual(axis.harmful, []);
  });

  it("costs a probe's later readings nothing, and never makes it look silent", async () => {
    setUp("SKtemp");
    const states = [];
    heater.answeringChanged.add((state) => states.push(state));
    await rig.do(heater, "get-pressure");
    await rig.do(heater, "get-pressure");
    assert.deepEqual([names(), states], [["identify", "identify", "get-pressure", "get-pressure"], ["answers"]]);
  });

  for (const timeoutMs of [200, 1000]) {
    it(`switches three probes off within 1 s as the first message, with a timeout of ${timeoutMs} ms`, async () => {
      ({ rig, heater } = heaterRig("serial", "SKtemp", { timeoutMs }));
      const probes = [heater, ...[2, 3].map((address) => rig.add("SKtemp", address, { identifies: true }))];
      for (const probe of probes) probe.unit.store("heater", true);
      const startedAt = rig.clock.now();
      await rig.clock.run(Promise.all(probes.map((probe) => probe.stop(false))));
      assert.ok(rig.clock.now() - startedAt < 1000, `${rig.clock.now() - startedAt} ms`);
      assert.ok(probes.every((probe) => !probe.unit.isOn));
    });
  }

  it("sends no reading to an axis on a slow link that off's shorter check has missed", async () => {
    ({ rig, heater, unit } = heaterRig("serial", "SKtemp", { timeoutMs: 1000 }));
    rig.simulator.unplug(unit);
    rig.latencyMs = 600;
    const axis = plugStepAxis(rig.simulator, 1);
    const off = heater.turnOff(new Job());
    await rig.clock.advance(10);
    assert.deepEqual(await rig.outcomes([off, rig.start(heater, "get-pressure")]), ["TIMEOUT", "CONFIG"]);
    assert.ok(!axis.heard.some((body) => body.startsWith("X")));
  });

  it("asks after an offline probe with one frame at a time, and finds it again", async () => {
    setUp("SKtemp");
    unit.offline = true;
    for (let read = 0; read < 2; read++) await rig.fails("TIMEOUT", rig.start(heater, "get-level"));
    await rig.clock.advance(5000);
    rig.log.length = 0;
    await rig.fails("TIMEOUT", rig.start(heater, "get-level"));
    assert.deepEqual(rig.sent(), [">01$4818"]);
    unit.offline = false;
    await rig.clock.advance(5000);
    assert.equal(await rig.do(heater, "get-level"), "idle");
  });

  for (const [model, disturb, code, switchOn] of [
    ["temp-meter", () => rig.loseReply("identify", Infinity), "TIMEOUT", ["paused", false]],
    ["SKtemp", () => rig.script("identify", [">01g01FFFF"], Infinity), "BAD_REPLY", ["heater", true]],
  ]) {
    it(`lets off, and only off, through to the ${model} when noise hides the answer`, async () => {
      setUp(model);
      unit.store(...switchOn);
      disturb();
      await rig.fails(code, heat(40));
      await rig.clock.run(heater.turnOff(new Job()));
      assert.deepEqual([unit.isOn, rig.sent("set-target")], [false, []]);
    });
  }
});
