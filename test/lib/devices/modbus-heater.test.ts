import assert from "node:assert/strict";
import { table } from "../../../lib/commands/command";
import { readOnly, readWrite } from "../../../lib/commands/modbus-rows";
import { Job } from "../../../lib/devices/base/job";
import { ModbusHeater } from "../../../lib/devices/base/modbus-heater";
import { SimulatedModbusHeater } from "../../../lib/devices/base/simulated/modbus-heater";
import { flag, s16 } from "../../../lib/protocol/fields";
import { answerRtu } from "../../../lib/sim/rtu-answers";
import { Rig } from "../../support/rig";

const [celsius, onOff] = [s16({ unit: "°C", per: 10 }), flag({ bytes: 2 })];
const commands = table({
  "get-temperature": readOnly(100, "", celsius),
  "get-sensor-fault": readOnly(101, "", onOff),
  target: readWrite(102, "", celsius),
  heater: readWrite(103, "", onOff),
});
const model = { name: "block", kind: "block", commands, ping: commands["get-heater"], serialWire: "rtu", maxTemp: 90 };

describe("a plain Modbus heater", () => {
  let rig, unit, heater;
  beforeEach(() => {
    rig = new Rig();
    unit = new SimulatedModbusHeater(model, 1, rig.clock);
    rig.simulator.foreignDevices.add((request) => answerRtu(unit, request));
    heater = new ModbusHeater(model, { name: "block", address: 1, bus: rig.bus });
  });

  it("heats to its target, and switches off", async () => {
    await rig.clock.run(heater.heatTo(42.5, new Job()));
    await rig.clock.advance(20_000);
    assert.equal(await rig.do(heater, "get-temperature"), 42.5);
    await rig.clock.run(heater.turnOff(new Job()));
    assert.equal(unit.setting("heater"), false);
  });

  it("has a state, although its model lists none", async () => {
    await rig.clock.run(heater.heatTo(22, new Job()));
    const state = await rig.do(heater, "get-state");
    assert.deepEqual(state, { temperature: 22, target: 22, heater: true });
    assert.deepEqual(Object.keys(heater.command("get-state").result.schema.fields), Object.keys(state));
  });

  it("stays off with a broken sensor", async () => {
    unit.sensorBroken = true;
    await rig.fails("SENSOR_FAULT", heater.heatTo(40, new Job()));
    assert.equal(unit.setting("heater"), false);
  });

  it("is simulated with runs of registers, and with exceptions outside them", () => {
    const replies = ["0300640002", "0300630001", "0300670002"].map(
      (body) => answerRtu(unit, { address: 1, body }).body,
    );
    assert.deepEqual(replies, ["030400DC0000", "8302", "8302"]);
  });
});
