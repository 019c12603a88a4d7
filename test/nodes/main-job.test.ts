import assert from "node:assert/strict";
import { bench, canBus, device, loadFlow, node, unloadFlow } from "../support/flow";

const BENCHES = {
  "RS-485": bench(),
  CAN: [canBus(), device("pump", "ESM1000UL", 1, { canBus: "can" }), device("probe", "SKtemp", 1, { canBus: "can" })],
};

describe("the main job", () => {
  afterEach(unloadFlow);

  for (const [wire, config] of Object.entries(BENCHES)) {
    it(`homes, aspirates, dispenses, heats and reads the pressure in a row on ${wire}`, async () => {
      const flow = await loadFlow([
        ...config,
        node("home", "pump", { wires: [["aspirate"]] }),
        node("aspirate", "pump", { wires: [["dispense"]] }),
        node("dispense", "pump", { wires: [["set-temp"]] }),
        node("set-temp", "probe", {
          temperature: "23",
          temperatureType: "num",
          wait: true,
          wires: [["read-pressure"]],
        }),
        node("read-pressure", "probe"),
      ]);
      const moves = [];
      flow.unit("pump").moved.add(({ stroke }) => moves.push([stroke.name, stroke.value]));

      const msg = await flow.run("home", { payload: "0,05 mL", topic: "kept" });

      assert.deepEqual(moves, [
        ["home", undefined],
        ["aspirate", 50],
        ["dispense", 50],
      ]);
      assert.equal(flow.unit("probe").setting("heater"), true);
      assert.equal(msg.topic, "kept");
      assert.ok(Math.abs(msg.payload) <= 1);
      assert.deepEqual([msg.lh.device, msg.lh.command, typeof msg.lh.durationMs], ["probe", "get-pressure", "number"]);
    });
  }
});
