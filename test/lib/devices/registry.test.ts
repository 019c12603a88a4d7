import assert from "node:assert/strict";
import { DEFINITIONS, MODELS, summaryOf } from "../../../lib/devices/registry";
import { Rig } from "../../support/rig";

describe("the registry", () => {
  it("has each kind and each model once", () => {
    for (const names of [DEFINITIONS.map(({ models }) => models[0].kind), MODELS.map(({ name }) => name)]) {
      assert.deepEqual([...new Set(names)], names);
    }
  });

  for (const { models, chineseSummaries, capabilities } of DEFINITIONS) {
    const [model] = models;

    it(`has a Chinese summary for each command of the ${model.kind}, and no other`, () => {
      const commands = Object.values(model.commands);
      for (const command of commands) assert.match(summaryOf(model, command).zh, /\p{Script=Han}/u, command.name);
      const names = new Set(commands.map(({ name }) => name.replace(/^[gs]et-/, "")));
      assert.deepEqual(Object.keys(chineseSummaries).sort(), [...names].sort());
    });

    it(`names the capabilities that the ${model.kind} has`, () => {
      const has = {
        strokes: model.commands.aspirate,
        pressure: model.commands["get-pressure"],
        level: model.commands["get-level"],
        target: model.commands["set-target"],
        measurement: model.commands["get-temperature"],
        "off-switch": new Rig().add(model.name).output,
      };
      assert.deepEqual(
        [...capabilities].sort(),
        Object.keys(has)
          .filter((name) => has[name])
          .sort(),
      );
    });
  }
});

describe("the event stop-short", () => {
  it("ends a pump's next stroke half way, and no other device plays it", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    rig.simulator.trigger(pump.unit, "stop-short");
    await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "aspirate", 500));
    assert.equal((await rig.do(pump, "get-volume")).held, 250);
    assert.throws(() => rig.simulator.trigger(rig.add("SKtemp", 2).unit, "stop-short"), /Choose a pump/);
  });
});
