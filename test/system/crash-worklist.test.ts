import assert from "node:assert/strict";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { resultOf } from "./action-flow";
import { CrashBench, plateOf, seeded } from "./crash-bench";

const KILLS = 10;

describe("a worklist in a real Node-RED", function () {
  this.timeout(600_000);
  const later = cleanupAfterEach();

  before(function () {
    needsTool(this, "socat");
  });

  it("gives each of 96 wells its volume, though Node-RED is killed ten times", async () => {
    const bench = await (await new CrashBench(later).plugIn()).start();
    const rows = plateOf(96);
    const { speeds } = bench;
    await resultOf(bench.red, "home");

    let msg: object = { payload: rows, runId: "plate 1" };
    for (const [kill, afterMs] of seeded(KILLS, 90, 13).entries()) {
      // An odd step, so that the kills follow aspirations and dispenses in turn.
      const atMove = 8 + 17 * kill;
      const isDue = () => performance.now() >= bench.moves[atMove]?.startedAt + afterMs;
      assert.equal(await bench.work(msg, isDue), undefined);
      await bench.red.kill();
      await bench.restart();
      const refused = await bench.work({ payload: rows });
      assert.equal(refused.error?.code, "UNFINISHED");
      msg = { action: "resume" };
    }

    const { payload: report, error } = await bench.work(msg);
    assert.ifError(error);
    assert.deepEqual([report.runId, report.state, report.done], ["plate 1", "done", 96]);
    assert.deepEqual(new Set(report.rows.map(({ state }) => state)), new Set(["done"]));
    bench.assertDosed(rows);
    assert.deepEqual(bench.speeds, speeds);

    const history = await resultOf(bench.red, "history", { runId: "plate 1" });
    const dosed = history.filter(({ command, outcome }) => command === "dispense" && outcome === "ok");
    assert.deepEqual(
      dosed.map(({ to, value }) => [to, value]),
      rows.map(({ to, volume }) => [to, volume]),
    );
  });
});
