import assert from "node:assert/strict";
import { Rig } from "../../support/rig";

describe("the simulated pump", () => {
  it("starts unhomed, and refuses what a pump refuses", async () => {
    const rig = new Rig();
    const { endpoint, commands } = rig.add("ESM250UL");
    const send = (name, value?) => rig.clock.run(endpoint.send(commands[name], value));
    assert.deepEqual([await send("get-home-status"), await send("aspirate", 10)], ["not-homed", "refused"]);
    await send("home");
    await rig.clock.advance(200);
    assert.deepEqual([await send("dispense", 1), await send("get-status")], ["refused", "over-limit"]);
    assert.deepEqual([await send("aspirate", 250), await send("aspirate", 1)], ["accepted", "not-executed"]);
    await rig.clock.advance(2000);
    assert.deepEqual([await send("aspirate", 1), await send("get-volume")], ["refused", { held: 250, free: 0 }]);
  });

  it("takes the time that its speed implies", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    await rig.do(pump, "set-aspirate-speed", 40);
    const startedAt = rig.clock.now();
    await rig.do(pump, "aspirate", 100);
    assert.ok(Math.abs(rig.clock.now() - startedAt - 2510) < 10);
  });

  it("uses a calibration table only after save and restart", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    await rig.do(pump, "set-calibration", {
      table: 0,
      direction: "aspirate",
      points: [{ volume: 100, correction: 20 }],
    });
    for (const name of ["aspirate", "save", "restart", "home", "aspirate"]) await rig.do(pump, name, 50);
    assert.deepEqual(
      pump.moves.map(({ to }) => to),
      [50, 0, 60],
    );
  });
});
