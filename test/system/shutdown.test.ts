import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { until } from "../../scripts/harness/system";
import { actionFlow, resultOf } from "./action-flow";
import { serveSimulator } from "./served-simulator";

describe("offAtShutdown in a real Node-RED", function () {
  this.timeout(120_000);
  let red, served, probe, meter, keptOn, pump;
  let edits = 0;

  const flows = () => {
    const device = (id, model, address, offAtShutdown?) => ({
      ...{ id, type: "lh-device", name: `the ${id}`, serialBus: "bus" },
      ...{ model, address, offAtShutdown },
    });
    return actionFlow(
      [
        { id: "bus", type: "lh-serial-bus", ...served.link, timeout: 150 + (++edits % 2) },
        device("pump", "ESM1000UL", 1, true),
        device("probe", "SKtemp", 2, true),
        device("meter", "temp-meter", 3, true),
        device("incubator", "SKtemp", 4),
      ],
      {
        heat: { type: "lh-set-temp" },
        hold: { type: "lh-set-temp", device: "probe", wait: true, hold: 600 },
        home: { type: "lh-home", device: "pump" },
        aspirate: { type: "lh-aspirate", device: "pump", speed: 20 },
      },
    );
  };
  const heating = () => [probe.setting("heater"), !meter.setting("paused"), keptOn.setting("heater")];
  const post = async (path, body, headers = {}) => {
    const request = { method: "POST", headers: { "content-type": "application/json", ...headers } };
    assert.ok((await fetch(red.url + path, { ...request, body: JSON.stringify(body) })).ok);
  };
  const starts = () => red.log().split("Started flows").length;

  /** Switches all three on and leaves a wait running. Gives the function that reads the log from here on. */
  async function heatAll() {
    for (const device of ["the meter", "the incubator"]) await resultOf(red, "heat", { device, payload: 37 });
    await red.inject("ask-hold", { payload: 37 });
    await until("the heaters", () => heating().every(Boolean));
    const from = red.log().length;
    return () => red.log().slice(from);
  }

  async function assertSwitchedOff(log) {
    await until("the flows to stop", () => /Stopped flows/.test(log()), 20_000);
    assert.deepEqual(heating(), [false, false, true]);
    for (const name of ["probe", "meter"])
      assert.match(log(), new RegExp(`the ${name} was switched off for the shutdown`));
    assert.doesNotMatch(log(), /deploy|the pump was switched|the incubator/);
  }

  before(async () => {
    served = await serveSimulator();
    [pump, probe, meter, keptOn] = ["ESM1000UL", "SKtemp", "temp-meter", "SKtemp"].map((model, index) =>
      served.plug(model, index + 1),
    );
    red = await startNodeRed({ flows: flows(), settings: { runtimeState: { enabled: true } } });
  });
  after(async () => {
    await red?.stop();
    served.close();
  });

  it("leaves the heaters on over every kind of deploy, and over Restart Flows", async () => {
    const log = await heatAll();
    for (const type of ["full", "flows", "nodes"]) await red.deploy(flows(), type);
    const before = starts();
    await post("/flows", [], { "Node-RED-Deployment-Type": "reload" });
    await until("the restart", () => starts() > before);
    assert.deepEqual(heating(), [true, true, true]);
    assert.doesNotMatch(log(), /shutdown/);
  });

  it("switches off on Stop flows, and says so where a heater does not confirm it", async () => {
    const restartFlows = () => post("/flows/state", { state: "start" });
    let log = await heatAll();
    await post("/flows/state", { state: "stop" });
    await assertSwitchedOff(log);
    await restartFlows();

    log = await heatAll();
    meter.offline = true;
    await post("/flows/state", { state: "stop" });
    await until("the error", () => /\[error\].*the meter is NOT confirmed off at the shutdown/.test(log()));
    assert.deepEqual(heating(), [false, true, true]);
    meter.offline = false;
    await restartFlows();
  });

  it("switches off on SIGTERM, and blames the shutdown for the stroke that it cut short", async () => {
    await resultOf(red, "home");
    const log = await heatAll();
    await red.inject("ask-aspirate", { payload: 200 });
    await until("the plunger", () => pump.isMoving);
    await red.stop();
    await assertSwitchedOff(log);
    assert.match(log(), /\[lh-aspirate:aspirate\].*shutdown/);
  });

  it("switches off on SIGINT", async () => {
    red = await red.restart();
    const log = await heatAll();
    process.kill(red.pid, "SIGINT");
    await assertSwitchedOff(log);
  });
});
