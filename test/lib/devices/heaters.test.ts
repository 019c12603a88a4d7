import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { encodeSerial } from "../../../lib/protocol/frame";
import { Rig } from "../../support/rig";

const WAIT = { tolerance: 0.5, holdS: 0, timeoutS: 300 };
const rtu = (body) => encodeSerial({ wire: "rtu", address: 1, body });

describe("heaters", () => {
  let rig;
  const heat = (heater, celsius, wait?, job = new Job()) =>
    rig.tracked(heater, job, () => heater.heatTo(celsius, job, wait));
  const writes = () => rig.log.map(({ command }) => command).filter((command) => command.startsWith("set-"));

  const SWITCHED = [
    { kind: "serial", model: "SKtemp", on: ["set-heater", true], isOn: (unit) => unit.setting("heater"), raw: 1 },
    { kind: "can", model: "SKtemp", on: ["set-heater", true], isOn: (unit) => unit.setting("heater"), raw: 1 },
    {
      kind: "serial",
      model: "temp-meter",
      on: ["set-paused", false],
      isOn: (unit) => !unit.setting("paused"),
      raw: 10,
    },
  ];
  for (const { kind, model, on, isOn, raw } of SWITCHED) {
    describe(`the ${model} on ${kind}`, () => {
      let heater;
      beforeEach(() => {
        rig = new Rig(kind);
        heater = rig.add(model, 1, { maxTemp: 50 });
      });

      it("gets its target before it is switched on, and lags behind it", async () => {
        assert.equal(await rig.clock.run(heat(heater, 40)), 40);
        assert.deepEqual(writes(), ["set-target", on[0]]);
        assert.ok((await rig.do(heater, "get-temperature")) < 25);
        await rig.clock.run(heat(heater, 40, WAIT));
        assert.ok((await rig.do(heater, "get-temperature")) >= 39.5);
      });

      it("takes no target over its limit, and is not switched on while it stores one", async () => {
        await rig.fails("INVALID_INPUT", rig.start(heater, "set-target", 50.1), /over the limit of 50/);
        heater.unit.store("target", 80 * raw);
        await rig.fails("INVALID_INPUT", rig.start(heater, ...on), /stored target of 80/);
        assert.deepEqual(writes(), []);
      });

      it("stays on after a timeout, which does not count the hold", async () => {
        await rig.fails("TIMEOUT", heat(heater, 45, { ...WAIT, timeoutS: 1 }), /not been switched off/);
        assert.equal(isOn(heater.unit), true);
        await rig.clock.run(heat(heater, 45, { ...WAIT, timeoutS: 5, holdS: 60 }));
        assert.ok(rig.clock.now() > 62_000);
      });

      it("does not pass for heating when a stop comes as it is switched on", async () => {
        rig.tamper(on[0], (answer) => [heater.stop(false), rig.deliver(answer())]);
        await rig.fails("CANCELLED", heat(heater, 40));
        await rig.clock.advance(1000);
        assert.equal(isOn(heater.unit), false);
      });

      it("starts the hold again on leaving the tolerance", async () => {
        const waiting = heat(heater, 30, { ...WAIT, holdS: 10 });
        await rig.clock.advance(9000);
        heater.unit.celsius = 25;
        await rig.clock.run(waiting);
        assert.ok(rig.clock.now() > 20_000);
      });

      it("has its wait cancelled by a newer target, by off and by a stop", async () => {
        for (const interrupt of [
          () => heat(heater, 30),
          () => rig.start(heater, "set-target", 30),
          () => heater.turnOff(new Job()),
          () => heater.stop(false),
        ]) {
          const waiting = heat(heater, 50, { ...WAIT, holdS: 100 });
          await rig.clock.advance(500);
          assert.deepEqual(await rig.outcomes([waiting, interrupt()]), ["CANCELLED", "ok"]);
        }
        assert.equal(isOn(heater.unit), false);
      });

      it("is turned off by a sensor fault during a wait, which is then no temperature and no start", async () => {
        const waiting = heat(heater, 50, WAIT);
        await rig.clock.advance(500);
        heater.unit.sensorBroken = true;
        await rig.fails("SENSOR_FAULT", waiting, /heater is off/);
        await rig.fails("SENSOR_FAULT", rig.start(heater, "get-temperature"));
        await rig.fails("SENSOR_FAULT", heat(heater, 30));
        assert.equal(isOn(heater.unit), false);
      });

      it("rides out a short outage during a wait, but not a lasting one", async () => {
        const outcomes = [];
        for (const outageMs of [1000, 60_000]) {
          const waiting = heat(heater, 40, { ...WAIT, holdS: 10 });
          await rig.clock.advance(500);
          heater.unit.offline = true;
          rig.clock.after(outageMs, () => (heater.unit.offline = false));
          outcomes.push(...(await rig.outcomes([waiting])));
        }
        assert.deepEqual(outcomes, ["ok", "TIMEOUT"]);
      });
    });
  }

  describe("the meter", () => {
    let meter;
    beforeEach(() => {
      rig = new Rig();
      meter = rig.add("temp-meter");
    });

    for (const [decimals, fahrenheit, register, set] of [
      [0, false, 37, 37],
      [1, false, 373, 37.3],
      [2, false, 3726, 37.26],
      [0, true, 99, 37.22],
      [1, true, 991, 37.28],
    ]) {
      it(`with ${decimals} decimals in ${fahrenheit ? "°F" : "°C"} holds 37.26 °C as ${register}`, async () => {
        await rig.do(meter, "get-target");
        meter.unit.store("decimals", decimals);
        meter.unit.store("fahrenheit", fahrenheit);
        assert.equal(await rig.clock.run(heat(meter, 37.26)), set);
        assert.deepEqual([meter.unit.setting("target"), await rig.do(meter, "get-target")], [register, set]);
      });
    }

    it("refuses a reading during which the front panel changed", async () => {
      rig.tamper("get-temperature", (answer) => rig.deliver((meter.unit.store("decimals", 0), answer())));
      await rig.fails("DEVICE_ERROR", rig.start(meter, "get-temperature"), /changed during the reading/);
    });

    it("is not switched on when it has kept another target", async () => {
      rig.script("set-target", [rtu("1000010001")]);
      await rig.fails("DEVICE_ERROR", heat(meter, 50), /holds a target of 37/);
      assert.equal(meter.unit.setting("paused"), true);
    });

    it("has all 33 registers, and is written only with function 16", () => {
      const forms = meter.available.map(({ rtu: form, kind }) => [
        kind,
        form.request.slice(0, 2),
        parseInt(form.request.slice(2, 6), 16),
      ]);
      assert.deepEqual(
        forms.filter(([kind]) => kind === "read").map(([, , register]) => register),
        [...Array(33).keys()].filter((register) => register !== 30),
      );
      assert.deepEqual(
        forms.filter(([kind]) => kind === "write").map(([, fn, register]) => `${fn} ${register}`),
        [...Array(18).keys()].map((index) => `10 ${index + 1}`).concat("10 31", "10 32"),
      );
    });

    it("gets the room temperature at register 30 after an exception at 31", async () => {
      rig.script("set-room-temperature", [rtu("9002")]);
      rig.script("set-room-temperature", [rtu("10001E0001")]);
      await rig.do(meter, "set-room-temperature", 21);
      assert.deepEqual(
        rig.sent("set-room-temperature").map((frame) => frame.slice(9, 11)),
        ["1F", "1E"],
      );
    });

    it("goes on waiting when a newer target is refused for the meter's resolution", async () => {
      const limited = rig.add("temp-meter", 2, { maxTemp: 37 });
      limited.unit.store("decimals", 0);
      limited.unit.store("fahrenheit", true);
      const waiting = heat(limited, 30, { ...WAIT, tolerance: 100, holdS: 5 });
      assert.deepEqual(await rig.outcomes([waiting, heat(limited, 37)]), ["ok", "INVALID_INPUT"]);
    });

    it("gives an exception reply as DEVICE_ERROR, without a retry", async () => {
      rig.script("get-p", [rtu("8302")]);
      await rig.fails("DEVICE_ERROR", rig.start(meter, "get-p"), /exception 02 \(unknown register\)/);
      assert.equal(rig.sent().length, 1);
    });
  });

  describe("the PID board", () => {
    it("keeps a target for each channel, as typed", async () => {
      rig = new Rig();
      const board = rig.add("pid-board");
      const onChannel = (channel) => Object.assign(new Job(), { channel });
      assert.equal(await rig.clock.run(heat(board, 37.2, undefined, onChannel(2))), 37.2);
      assert.deepEqual(
        [await rig.do(board, "get-target", undefined, onChannel(2)), await rig.do(board, "get-target")],
        [37.2, 25],
      );
    });

    it("has no off, no wait and no measurement, and is sent nothing for them", async () => {
      rig = new Rig();
      const board = rig.add("pid-board");
      const work = [board.turnOff(new Job()), heat(board, 30, WAIT), board.measure({}), board.stop(false)];
      assert.deepEqual(await rig.outcomes(work), Array(4).fill("UNSUPPORTED"));
      assert.deepEqual(rig.sent(), []);
    });
  });
});
