import assert from "node:assert/strict";
import { bus, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";
import { startGateway } from "../support/gateway";
import { cleanupAfterEach } from "../support/tools";

describe("a real pump with a simulated probe", () => {
  const later = cleanupAfterEach();
  afterEach(unloadFlow);

  it("is told that nothing watched its strokes", async () => {
    const gateway = await startGateway();
    later(gateway.close);
    gateway.plug("ESM1000UL", 1);
    const devices = [device("pump", "ESM1000UL", 1), device("probe", "SKtemp", 2, { serialBus: "trial" })];
    const doses = ["aspirate", "transfer"].map((type) => node(type, "pump", { probe: idOf("probe") }));
    const buses = [gateway.bus({ timeout: 2000 }), bus({ id: "trial" })];
    const flow = await loadFlow([...buses, ...devices, node("home", "pump"), ...doses]);
    await flow.run("home");
    for (const { id } of doses) {
      const { lh } = await flow.run(id, { payload: 10 });
      assert.match(lh.warning, /unwatched: the pump is real, but probe is simulated/, id);
    }
  });
});
