import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { startPeer } from "../support/program";
import { createPtyPair } from "../support/pty";
import { cleanupAfterEach, needsPythonModule, needsTool } from "../support/tools";
import { actionFlow, ask, resultOf } from "./action-flow";

describe("a pymodbus server that plays the meter over a pseudo-terminal", () => {
  const later = cleanupAfterEach();

  before(function () {
    needsTool(this, "socat");
    needsPythonModule(this, "pymodbus.server.async_io, serial_asyncio");
  });

  async function start(registers: Record<number, number>) {
    const { path, farPath, unplug } = await createPtyPair();
    later(unplug);
    const meter = await startPeer("meter.py", farPath, ...Object.entries(registers).map((entry) => entry.join("=")));
    later(meter.stop);
    const configs = [
      { id: "bus", type: "lh-serial-bus", link: "serial", path, baudRate: 9600, timeout: 1000 },
      { id: "meter", type: "lh-device", name: "the meter", model: "temp-meter", serialBus: "bus" },
    ];
    const flows = actionFlow(configs, {
      read: { type: "lh-read-temp", device: "meter" },
      set: { type: "lh-set-temp", device: "meter" },
      command: { type: "lh-command", device: "meter" },
      scan: { type: "lh-scan", serialBus: "bus", from: 1, to: 1 },
    });
    const red = await startNodeRed({ flows });
    later(red.stop);
    return { red, meter };
  }

  it("is found, read with its decimals, and written with function 16", async () => {
    const { red, meter } = await start({ 0: -125, 22: 1, 31: 455, 32: 1 });
    assert.deepEqual(await resultOf(red, "scan"), [{ address: 1, kind: "temp-meter" }]);
    assert.equal(await resultOf(red, "read"), -12.5);
    assert.equal(await resultOf(red, "command", { command: "get-duty" }), 45.5);
    assert.equal(await resultOf(red, "set", { payload: 37.5 }), 37.5);
    assert.equal(await resultOf(red, "command", { command: "get-target" }), 37.5);
    await meter.waitFor(/register 32/);
    assert.deepEqual(meter.lines().slice(1), [
      "function 16 register 1 values [375]",
      "function 16 register 32 values [0]",
    ]);
  });

  it("is spoken to in °F when it is set to that", async () => {
    const { red, meter } = await start({ 0: 212, 28: 1 });
    assert.equal(await resultOf(red, "read"), 100);
    assert.equal(await resultOf(red, "set", { payload: 40 }), 40);
    await meter.waitFor(/register 1 values \[104\]/);
  });

  it("gives SENSOR_FAULT, not a temperature, for a broken sensor", async () => {
    const { red } = await start({ 0: 25, 27: 1 });
    assert.equal((await ask(red, "read")).error.code, "SENSOR_FAULT");
  });
});
