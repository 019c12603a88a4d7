import assert from "node:assert/strict";
import { deployError, Job } from "../../../lib/devices/base/job";
import { runProfile } from "../../../lib/operations/temperature-profile";
import { readSteps } from "../../../lib/operations/temperature-profile-steps";
import { heaterRig, stall, SWITCHED } from "../../support/heaters";

const OPTIONS = { cycles: 1, tolerance: 0.5, timeoutS: 20, end: "off" };

describe("a profile's steps", () => {
  it("are read as people type them", () => {
    const typed = [
      { temperature: "98.6 °F", hold: "2 min", rate: "1,5" },
      { temperature: "37,5", hold: "", rate: "0.5 °C/s" },
      { temperature: 4, rate: "" },
      { temperature: 20, rate: "9 °F/min" },
    ];
    assert.deepEqual(readSteps(JSON.stringify(typed)), [
      { temperature: 37, hold: 120, rate: 1.5 },
      { temperature: 37.5, hold: 0, rate: 30 },
      { temperature: 4, hold: 0 },
      { temperature: 20, hold: 0, rate: 5 },
    ]);
  });

  for (const [input, message] of [
    [[], /from 1 to 1000 steps/],
    [Array(1001).fill({ temperature: 30 }), /from 1 to 1000 steps/],
    [[{ temperature: 30 }, { hold: 5 }], /temperature of step 2 is empty/],
    [[{ temperature: 30, hodl: 5 }], /step 1 has no part called "hodl"/],
    [[{ temperature: 30, hold: -1 }], /hold of step 1/],
    [[{ temperature: 30, rate: 0 }], /leave it empty/],
    [[{ temperature: 30, rate: "2 °C" }], /rate of step 1/],
    [[{ temperature: 30, rate: "2 °C/day" }], /°C\/min or °C\/s/],
    [[null], /step 1/],
  ]) {
    it(`are refused with ${message}`, () => assert.throws(() => readSteps(input), { code: "INVALID_INPUT", message }));
  }
});

for (const { kind, model, raw } of SWITCHED) {
  describe(`a profile on the ${model} on ${kind}`, () => {
    let rig, heater, unit, heat, begun;
    beforeEach(() => ({ rig, heater, unit, heat } = heaterRig(kind, model)));
    function start(steps, options = {}, job = new Job()) {
      begun = [];
      const note = (step) => begun.push({ ...step, at: rig.clock.now() });
      return rig.tracked(heater, job, () => runProfile(heater, { ...OPTIONS, steps, ...options }, job, note));
    }
    const target = () => unit.setting("target") / raw;
    const RAMP = [{ temperature: 52, rate: 30, hold: 10 }];

    for (const end of ["off", "keep"]) {
      it(`holds each step of each cycle, and ends with ${end}`, async () => {
        const steps = [50, 30].map((temperature) => ({ temperature, hold: 30 }));
        await rig.clock.run(start(steps, { cycles: 2, end }));
        assert.deepEqual(
          begun.map(({ cycle, step, temperature }) => `${cycle} ${step} ${temperature}`),
          ["1 1 50", "1 2 30", "2 1 50", "2 2 30"],
        );
        begun.slice(1).forEach(({ at }, index) => assert.ok(Math.abs(at - begun[index].at - 34_000) < 1000));
        assert.deepEqual([unit.isOn, target()], [end === "keep", 30]);
      });
    }

    it("ramps up from the measured temperature and down again, for longer than the timeout", async () => {
      const running = start([RAMP[0], { temperature: 40, rate: 6 }]);
      await rig.clock.advance(30_500);
      assert.ok(Math.abs(target() - 37) < 0.7, String(target()));
      await rig.clock.advance(101_000);
      assert.ok(Math.abs(target() - 46) < 0.3, String(target()));
      await rig.clock.run(running);
      assert.ok(Math.abs(rig.clock.now() - begun[1].at - 120_000) < 1000);
      assert.ok(rig.sent("set-target").length < 180);
    });

    it("does not jump ahead after a stall, and rides out lost writes", async () => {
      const running = start(RAMP);
      await rig.clock.advance(10_000);
      stall(rig, 40_000);
      await rig.clock.advance(42_000);
      assert.ok(target() < 29);
      rig.loseReply("set-target", 3);
      await rig.clock.run(running);
      assert.equal(target(), 52);
    });

    it("writes nothing when a later step is over the limit, or the message has expired", async () => {
      await rig.fails("INVALID_INPUT", start([{ temperature: 30 }, { temperature: 61 }]), /step 2.*over the limit/);
      await rig.fails("INVALID_INPUT", start(RAMP, { cycles: 0 }), /cycles/);
      await rig.fails("EXPIRED", start(RAMP, {}, Object.assign(new Job(), { expiresAt: 0 })));
      assert.deepEqual(rig.sent(), []);
    });

    for (const [by, interrupt, isOn] of [
      ["a newer target", () => heat(25), true],
      ["a newer profile", () => start([{ temperature: 25 }], { end: "keep" }), true],
      ["off", () => heater.turnOff(new Job()), false],
      ["a stop", () => heater.stop(false), false],
    ]) {
      it(`is cancelled by ${by} at its start, in a ramp and in a hold, and writes no more`, async () => {
        for (const ms of [0, 10_000, 11_020, 65_000]) {
          await rig.clock.run(heater.turnOff(new Job()));
          await rig.clock.advance(20_000);
          const running = start(RAMP);
          await rig.clock.advance(ms);
          assert.deepEqual(await rig.outcomes([running, interrupt()]), ["CANCELLED", "ok"], `${ms} ms`);
          await rig.clock.advance(10_000);
          assert.deepEqual([unit.isOn, !isOn || target() === 25], [isOn, true], `${ms} ms`);
        }
      });
    }

    for (const [failure, code, cause] of [
      ["a deploy of its node", "CANCELLED", (job) => job.cancel(deployError())],
      ["a deploy of its device", "CANCELLED", () => heater.close()],
      ["a deploy of its bus", "CANCELLED", () => rig.bus.close()],
      ["a runaway", "OVER_TEMPERATURE", () => (unit.runaway = true)],
      ["a broken sensor", "SENSOR_FAULT", () => (unit.sensorBroken = true)],
      ["a changed target", "DEVICE_ERROR", () => unit.store("target", 23 * raw)],
      ["a restart", "DEVICE_ERROR", () => Object.assign(unit, { restartsOff: true }).restart()],
    ]) {
      it(`ends with the heater off after ${failure}, and says so once`, async () => {
        const running = start(RAMP);
        await rig.clock.advance(10_000);
        cause(running.job);
        await rig.fails(code, running, /(?<!is off\.) The heater is off\.$/);
        assert.deepEqual([unit.isOn, running.job.details.step], [false, 1]);
      });
    }

    it("switches off after a step's timeout, and says when off is not confirmed", async () => {
      await rig.fails("TIMEOUT", start([{ temperature: 55 }], { timeoutS: 1 }), /at [\d.]+ °C\. The heater is off/);
      unit.ignoresOff = true;
      await rig.fails("TIMEOUT", start([{ temperature: 25 }], { timeoutS: 1 }), /could NOT be turned off/);
      await rig.fails("DEVICE_ERROR", start([{ temperature: 30 }]), /complete, but the heater could NOT/);
    });
  });
}

describe("a profile", () => {
  it("is refused by the PID board, which has no measurement", async () => {
    const { rig, heater } = heaterRig("serial", "pid-board");
    const running = runProfile(heater, { ...OPTIONS, steps: [{ temperature: 30 }] }, new Job());
    await rig.fails("UNSUPPORTED", running, /no measured temperature/);
    assert.deepEqual(rig.sent(), []);
  });

  it("writes nothing to a meter that would round a later step over the limit", async () => {
    const { rig } = heaterRig("serial", "pid-board");
    const meter = rig.add("temp-meter", 2, { maxTemp: 37.6 });
    meter.unit.store("decimals", 0);
    const steps = [{ temperature: 30 }, { temperature: 37.6 }];
    await rig.fails("INVALID_INPUT", runProfile(meter, { ...OPTIONS, steps }, new Job()), /rounded/);
    assert.deepEqual([rig.sent("set-target"), rig.sent("set-paused")], [[], []]);
  });
});
