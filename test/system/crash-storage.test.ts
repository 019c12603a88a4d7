import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../../scripts/harness/system";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { ask, resultOf } from "./action-flow";
import { CrashBench, flowOn, plateOf } from "./crash-bench";

describe("the journal of a real Node-RED", function () {
  this.timeout(300_000);
  const later = cleanupAfterEach();
  let bench: CrashBench;

  beforeEach(async function () {
    needsTool(this, "socat");
    bench = await new CrashBench(later).plugIn();
  });

  it("lets nothing that was tried on the simulator block the real pump", async () => {
    const dose = { payload: 30, commandId: "first dose" };
    const run = { payload: plateOf(3), runId: "first run", commandId: "first run" };
    await bench.start({ flows: flowOn({ ...bench.port, link: "simulated" }) });
    await resultOf(bench.red, "home");
    assert.equal((await ask(bench.red, "aspirate", dose)).lh.simulated, true);
    await resultOf(bench.red, "dispense", dose);
    await bench.work(run, () => bench.red.debug("hand-off").length === 2);
    await bench.red.kill();
    await bench.restart();
    assert.equal((await ask(bench.red, "aspirate", dose)).error?.code, "DUPLICATE");
    assert.deepEqual(bench.strokes, []);

    await bench.red.deploy(flowOn(bench.port), "nodes");
    await resultOf(bench.red, "home");
    assert.equal((await bench.work(run)).payload.state, "done");
    bench.assertDosed(run.payload);
    await resultOf(bench.red, "aspirate", dose);
    assert.equal(bench.strokes.at(-1), "aspirate 30");
    const history = await resultOf(bench.red, "history", { commandId: dose.commandId });
    assert.deepEqual(
      history.filter(({ outcome }) => outcome === "ok").map(({ simulated }) => simulated),
      [true, true, undefined],
    );
  });

  it("keeps the records and ids of two Node-REDs on one user folder", async () => {
    await bench.start();
    const second = await (await new CrashBench(later).plugIn()).start({ userDir: bench.red.userDir });
    assert.match(second.red.log(), /Another Node-RED is using the journal/);
    const volumes = [11, 12, 13, 14, 15];
    await Promise.all(
      [bench, second].map(async ({ red }, index) => {
        await resultOf(red, "home");
        for (const payload of volumes) await resultOf(red, "aspirate", { payload, commandId: `${index}-${payload}` });
        await red.kill();
      }),
    );

    // It takes the first one's files, as they are free.
    await second.restart();
    const { payload: history, lh } = await ask(second.red, "history");
    const ids = [0, 1].flatMap((index) => volumes.map((volume) => `${index}-${volume}`));
    assert.deepEqual(history.flatMap(({ commandId }) => commandId ?? []).sort(), ids);
    assert.equal(lh.warning, undefined);
    const again = await ask(second.red, "aspirate", { payload: 15, commandId: "1-15" });
    assert.deepEqual([again.error?.code, again.lh.first?.outcome], ["DUPLICATE", "ok"]);
    assert.equal(second.moves.length, 1 + volumes.length);
  });

  it("lets strokes go on with a warning where it cannot be written, and refuses a run until it can", async () => {
    // Unlike a folder's permissions, a file in its place also stops root.
    const obstacle = join(temporaryFolder("data"), "not a folder");
    writeFileSync(obstacle, "");
    await bench.start({ settings: { liquidHandling: { dataDir: obstacle } } });
    assert.match(bench.red.log(), /\[warn\].*cannot be written/);
    await resultOf(bench.red, "home");
    const dose = { payload: 30, commandId: "unrecorded" };
    const { error, lh } = await ask(bench.red, "aspirate", dose);
    assert.ifError(error);
    assert.match(lh.warning, /cannot be written/);
    assert.equal((await ask(bench.red, "aspirate", dose)).error?.code, "DUPLICATE");
    await resultOf(bench.red, "dispense", dose);

    const refused = await bench.work({ payload: plateOf(2) });
    assert.deepEqual([refused.error?.code, refused.lh.mayHaveMoved], ["CONFIG", false]);
    assert.match(refused.error.message, /cannot be written/);
    assert.deepEqual(bench.strokes, ["home", "aspirate 30", "dispense 30"]);

    rmSync(obstacle);
    assert.equal((await bench.work({ payload: plateOf(2) })).payload.state, "done");
  });
});
