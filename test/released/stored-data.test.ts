import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { temporaryFolder } from "../../scripts/harness/system";
import { actionFlow, ask, resultOf } from "../system/action-flow";

/** Version 0.1.0 wrote these files, from simulated devices. */
const FOLDER = join(__dirname, "../fixtures/released-0.1.0");
const read = (file: string) => readFileSync(join(FOLDER, file), "utf8");
const MODELS = ["ESM1000UL", "SKtemp", "pid-board", "temp-meter"];
/** The context store files a node's data under the ids of its tab and of the node. */
const { references: REFERENCES } = JSON.parse(read("context/tab/check-curve.json"));

describe("what 0.1.0 has stored", function () {
  this.timeout(120_000);
  let red: NodeRedProcess;

  before(async () => {
    const dir = temporaryFolder("context");
    cpSync(join(FOLDER, "context"), join(dir, "context"), { recursive: true });
    const devices = MODELS.map((model, index) => ({
      id: `${model}-id`,
      type: "lh-device",
      name: model,
      model,
      address: index + 1,
      serialBus: "bus",
    }));
    const checkCurve = { type: "lh-check-curve", wires: [["outcome"], ["outcome"]] };
    red = await startNodeRed({
      settings: { contextStorage: { default: { module: "localfilesystem", config: { dir } } } },
      flows: actionFlow([{ id: "bus", type: "lh-serial-bus", link: "simulated" }, ...devices], {
        backup: { type: "lh-settings", action: "backup" },
        restore: { type: "lh-settings", action: "restore" },
        "check-curve": checkCurve,
        "empty-check-curve": checkCurve,
      }),
    });
  });

  after(() => red?.stop());

  for (const device of MODELS) {
    it(`a backup of the ${device} is restored whole`, async () => {
      const payload = read(`../backups-format-1/${device}.json`);
      assert.notDeepEqual(await resultOf(red, "restore", { device, payload }), []);
      const { settings } = await resultOf(red, "backup", { device });
      for (const [name, value] of Object.entries(JSON.parse(payload).settings))
        assert.deepEqual(settings[name], value, name);
    });
  }

  async function assertKnowsTheCurves(id: string) {
    for (const { lh, verdict } of JSON.parse(read("judged-curves.json"))) {
      const judged = await ask(red, id, { lh });
      assert.deepEqual([judged.lh.verdict, judged.lh.learned], [verdict, 20], judged.error?.message);
    }
    assert.deepEqual((await resultOf(red, id, { action: "export" })).references, REFERENCES.references);
  }

  it("curves in a context store give the verdicts that they gave", () => assertKnowsTheCurves("check-curve"));

  it("exported curves are imported, and give the same verdicts", async () => {
    await resultOf(red, "empty-check-curve", { action: "import", payload: JSON.stringify(REFERENCES) });
    await assertKnowsTheCurves("empty-check-curve");
  });
});
