import assert from "node:assert/strict";
import { device, loadFlow, node, unloadFlow } from "../support/flow";
import { startGateway } from "../support/gateway";
import { cleanupAfterEach } from "../support/tools";

describe("a pump that comes back on another port", () => {
  const later = cleanupAfterEach();
  afterEach(unloadFlow);

  async function flowOnNewPort(name: string) {
    const gateway = await startGateway();
    later(gateway.close);
    gateway.plug("ESM1000UL", 1);
    const worklist = node("worklist", "pump", { handOff: true, handOffTimeout: 0.1 });
    return [gateway.bus({ timeout: 2000 }), device("pump", "ESM1000UL", 1, { name }), node("home", "pump"), worklist];
  }

  it("still has its unfinished run, also under a new name", async () => {
    const payload = [{ volume: 5 }];
    const flow = await loadFlow(await flowOnNewPort("pump"));
    await flow.run("home");
    await flow.fails("TIMEOUT", "worklist", { payload, runId: "first" });
    await flow.redeploy(await flowOnNewPort("diluter"));
    const { lh } = await flow.fails("UNFINISHED", "worklist", { payload });
    assert.equal(lh.report.runId, "first");
  });
});
