import assert from "node:assert/strict";
import { bench, bus, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";

describe("a device whose name changes", () => {
  afterEach(unloadFlow);

  const jobs = [node("home", "pump"), node("worklist", "pump"), node("history", "pump")];
  const run = { payload: [{ volume: 5 }], runId: "plate 1" };
  const commands = async (flow) =>
    (await flow.run("history")).payload.map(({ device, command }) => `${device} ${command}`);
  const RECORDS = ["pump home", "pump aspirate", "pump dispense", "pump run"];

  async function afterRun() {
    const flow = await loadFlow([...bench(), ...jobs]);
    await flow.run("home");
    await flow.run("worklist", run);
    return flow;
  }

  it("keeps its history and its run ids", async () => {
    const flow = await afterRun();
    await flow.redeploy([bus(), device("pump", "ESM1000UL", 1, { name: "diluter" }), ...jobs]);
    await flow.run("home");
    await flow.fails("DUPLICATE", "worklist", run);
    assert.deepEqual(await commands(flow), [...RECORDS, "diluter home"]);
  });

  it("leaves them to a node that is made anew under its name", async () => {
    const flow = await afterRun();
    const anew = jobs.map((each) => ({ ...each, device: idOf("new") }));
    await flow.redeploy([bus(), device("new", "ESM1000UL", 1, { name: "pump" }), ...anew]);
    await flow.fails("DUPLICATE", "worklist", run);
    assert.deepEqual(await commands(flow), RECORDS);
  });

  it("does not give its history to another device that takes its old name", async () => {
    const flow = await afterRun();
    const pumps = [device("pump", "ESM1000UL", 1, { name: "diluter" }), device("new", "ESM250UL", 3, { name: "pump" })];
    await flow.redeploy([bus(), ...pumps, node("history", "new")]);
    assert.deepEqual(await commands(flow), []);
  });
});
