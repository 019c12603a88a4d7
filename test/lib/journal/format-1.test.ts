import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { JournalledRig } from "../../support/journalled-rig";

const FOLDER = join(__dirname, "../../fixtures/journal-format-1");

// The fixture ends with the intent of a run's second dispense. It must open in every later release, so never edit it.
describe("a journal of format 1", () => {
  let rig;
  beforeEach(async () => {
    rig = await JournalledRig.homed();
    await rig.crash(undefined, () => {
      rig.disk.files.clear();
      for (const name of readdirSync(FOLDER)) {
        const text = readFileSync(join(FOLDER, name), "utf8");
        rig.disk.files.set(name, { text, flushed: text.length });
      }
      rig.probe.unit.store("clog-detection", true);
    });
  });

  it("gives its history, with the open stroke settled", async () => {
    const entries = (await rig.history()).map(({ command, value = "", outcome }) => `${command} ${value} ${outcome}`);
    const load = (volume) => [`aspirate ${volume} ok`, `dispense ${volume} ok`];
    assert.deepEqual(entries, [
      "home  ok",
      "set-target 37 ok",
      ...load(120),
      "transfer 120 ok",
      ...load(10),
      ...load(20),
    ]);
    assert.deepEqual(rig.warnings, []);
  });

  it("knows its command ids", async () => {
    const { code, lh } = await rig.failure(rig.transfer(120, { commandId: "样品-1" }));
    assert.deepEqual([code, lh.first.outcome, lh.first.payload], ["DUPLICATE", "ok", 120]);
  });

  it("lets its run be resumed", async () => {
    const { runId, done } = await rig.end(rig.resume());
    assert.deepEqual([runId, done, rig.wells], ["plate-1", 3, { S: -30, A3: 30 }]);
  });
});
