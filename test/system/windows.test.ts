import assert from "node:assert/strict";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { launchWindowsNode, mapComPort } from "../../scripts/harness/wine";
import { createPtyTo } from "../support/pty";
import { startSimulateCommand } from "../support/served-simulator";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { actionFlow, ask, resultOf } from "./action-flow";
import { CrashBench, flowOn, plateOf } from "./crash-bench";

const ACTIONS = {
  home: { type: "lh-home", device: "pump-id" },
  aspirate: { type: "lh-aspirate", device: "pump-id" },
  dispense: { type: "lh-dispense", device: "pump-id" },
  volume: { type: "lh-read-volume", device: "pump-id" },
  pressure: { type: "lh-read-pressure", device: "probe-id" },
};

describe("on Node for Windows, under Wine,", function () {
  this.timeout(600_000);
  const later = cleanupAfterEach();

  before(function () {
    for (const tool of ["wine", "micromamba", "socat"]) needsTool(this, tool);
  });

  /** A pump and a probe on a COM port. They are simulated in a process of their own, so they outlive Node-RED. */
  async function startBench(actions: Record<string, object> = ACTIONS) {
    const simulator = await startSimulateCommand("ESM1000UL@1", "SKtemp@2");
    later(simulator.stop);
    const terminal = await createPtyTo(simulator.port);
    later(terminal.unplug);
    const port = await mapComPort(terminal.path);
    later(port.remove);
    const configs = [
      { id: "bus", type: "lh-serial-bus", link: "serial", path: port.name, timeout: 2000 },
      { id: "pump-id", type: "lh-device", name: "pump", model: "ESM1000UL", address: 1, serialBus: "bus" },
      { id: "probe-id", type: "lh-device", name: "probe", model: "SKtemp", address: 2, serialBus: "bus" },
    ];
    const flows = actionFlow(configs, actions);
    const red = await startNodeRed({ launch: launchWindowsNode, flows, startTimeoutMs: 180_000 });
    later(red.stop);
    return { red, simulator };
  }

  async function restart(red: NodeRedProcess) {
    const restarted = await red.restart();
    later(restarted.stop);
    return restarted;
  }

  it("the main job runs over a COM port, and Node-RED stops cleanly", async () => {
    const { red, simulator } = await startBench();
    assert.match(red.log(), /Windows_NT/);
    await resultOf(red, "home");
    await resultOf(red, "aspirate", { payload: 100 });
    await resultOf(red, "dispense", { payload: 100 });
    assert.equal(typeof (await resultOf(red, "pressure")), "number");
    assert.deepEqual(simulator.moves(), ["home", "aspirate 100 µL", "dispense 100 µL"]);

    await red.stop();
    assert.match(red.log(), /Stopped flows/);
    assert.doesNotMatch(red.log(), /\[error\]/);
  });

  it("a killed Node-RED starts again, opens the port and finds the liquid in the tip", async () => {
    const { red, simulator } = await startBench();
    await resultOf(red, "home");
    await resultOf(red, "aspirate", { payload: 40 });
    await red.kill();
    await assert.rejects(fetch(red.url));
    assert.doesNotMatch(red.log(), /Stopping flows/);

    const restarted = await restart(red);
    assert.equal(await resultOf(restarted, "volume"), 40);
    assert.deepEqual(simulator.moves(), ["home", "aspirate 40 µL"]);
  });

  async function startCrashBench() {
    const bench = await new CrashBench(later).plugIn();
    const port = await mapComPort(bench.port.path);
    later(port.remove);
    const flows = flowOn({ ...bench.port, path: port.name });
    await bench.start({ launch: launchWindowsNode, flows, startTimeoutMs: 180_000 });
    await resultOf(bench.red, "home");
    return bench;
  }

  it("a worklist that is killed during a stroke is resumed, and every well gets its volume", async () => {
    const bench = await startCrashBench();
    const rows = plateOf(6).map((row) => ({ ...row, volume: 200 + row.volume }));
    await bench.work({ payload: rows }, () => bench.strokes.includes(`dispense ${rows[2].volume}`));
    await bench.red.kill();
    await bench.restart();

    const { payload: report, error } = await bench.work({ action: "resume" });
    assert.ifError(error);
    assert.deepEqual([report.state, report.done], ["done", rows.length]);
    bench.assertDosed(rows);
  });

  it("the journal knows an id after a kill, and gives the history as CSV", async () => {
    const bench = await startCrashBench();
    const dose = { payload: 300, commandId: "样品 1" };
    await bench.red.inject("ask-aspirate", dose);
    await bench.red.waitFor("the stroke", () => bench.strokes.includes("aspirate 300"), 60_000);
    await bench.red.kill();
    await bench.restart();

    const { error, lh } = await ask(bench.red, "aspirate", dose);
    assert.deepEqual([error?.code, lh.first?.outcome, lh.first?.payload], ["DUPLICATE", "ok", 300]);
    assert.deepEqual(bench.strokes, ["home", "aspirate 300"]);
    const csv = await resultOf(bench.red, "csv");
    assert.match(csv, /^\uFEFFtime,device,command,value,outcome,.*µL/);
    assert.match(csv, /,pump,aspirate,300,ok,.*,样品 1,/);
    assert.doesNotMatch(bench.red.log(), /\[liquid-handling\]/);
  });
});
