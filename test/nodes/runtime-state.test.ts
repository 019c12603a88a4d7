import assert from "node:assert/strict";
import { MODELS } from "../../lib/devices/registry";
import { placeOf } from "../../nodes/common/config/device-config";
import { until } from "../../scripts/harness/system";
import { bench, bus, canBus, device, loadFlow, node, unloadFlow } from "../support/flow";
import { serveSimulator } from "../system/served-simulator";

const model = (name) => MODELS.find((known) => known.name === name);

describe("the state that outlives a deploy", () => {
  afterEach(unloadFlow);

  it("has one place in the journal for each physical device, whatever node describes it", async () => {
    const served = await serveSimulator();
    try {
      const flow = await loadFlow([bus(served.link), bus({ id: "trial" }), canBus()]);
      const place = (busId, name, address) => placeOf(flow.bus(busId), model(name), address);
      const real = place("bus", "ESM1000UL", 1);
      const others = [
        place("bus", "ESM1000UL", 2),
        place("bus", "temp-meter", 1),
        place("trial", "ESM1000UL", 1),
        place("can", "ESM1000UL", 1),
        place("can", "SKtemp", 1),
      ];
      assert.equal(new Set([real, ...others]).size, 6);
      await flow.redeploy([bus({ id: "other", ...served.link })]);
      assert.equal(place("other", "ESM250UL", 1), real);
    } finally {
      served.close();
    }
  });

  it("takes a simulated device that has yielded off the wire, and puts it back", async () => {
    const nodes = (more) => [...bench(), device("old", "SKtemp", 1), node("command", undefined), ...more];
    const flow = await loadFlow(nodes([node("home", "pump")]));
    await flow.run("home");
    await flow.fails("CONFIG", "command", { device: "old", command: "get-heater" });
    await flow.redeploy(nodes([node("read-pressure", "old")]), "nodes");
    await flow.run("read-pressure");
  });

  it("holds a stop that comes during a deploy until it has reached the new device", async () => {
    const nodes = (maxTemp) => [bus(), device("probe", "SKtemp", 2, { maxTemp }), node("set-temp"), node("stop")];
    const flow = await loadFlow(nodes(60));
    await flow.run("set-temp", { device: "probe", payload: 40 });
    let stopped;
    flow.helper.getNode("probe-id").on("close", () => (stopped = flow.run("stop")));
    await flow.redeploy(nodes(70), "nodes");
    await stopped;
    assert.equal(flow.unit("probe").setting("heater"), false);
  });

  it("shows a config node's error from the start, and no longer once a deploy has mended it", async () => {
    const nodes = (address) => [bus(), device("pump", "ESM1000UL", address), node("home", "pump")];
    const flow = await loadFlow(nodes(999));
    assert.equal(flow.statuses("home").at(-1).text, "CONFIG");
    await flow.redeploy(nodes(1), "nodes");
    await until("the status", () => flow.statuses("home").at(-1).text === "simulated");
  });
});
