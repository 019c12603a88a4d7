import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { ask, resultOf } from "./action-flow";
import { CrashBench, seeded } from "./crash-bench";

const ENDINGS = 10;

/** No two commands make the same stroke, so the plunger's moves tell which have run. */
function commandAt(index: number) {
  const [node, payload] = [index % 2 ? "dispense" : "aspirate", 20 + Math.floor(index / 2)] as const;
  return { node, payload, commandId: `id-${index}`, stroke: `${node} ${payload}` };
}

describe("a real Node-RED that is ended without warning", function () {
  this.timeout(600_000);
  const later = cleanupAfterEach();
  let bench: CrashBench;

  beforeEach(async function () {
    needsTool(this, "socat");
    bench = await (await new CrashBench(later).plugIn()).start();
    await resultOf(bench.red, "home");
  });

  /** Sends a command, and holds the answer against the plunger. Gives false where `isOver` came first. */
  async function deliver(index: number, isOver = () => false) {
    const { red } = bench;
    const { node, payload, commandId, stroke } = commandAt(index);
    const hadRun = bench.strokes.includes(stroke);
    const topic = randomUUID();
    const answer = () => red.debug("outcome").find((msg) => msg.topic === topic);
    await red.inject(`ask-${node}`, { payload, commandId, topic });
    await red.waitFor(stroke, () => isOver() || answer(), 60_000);
    if (!answer()) return false;
    const { error, lh } = answer();
    if (hadRun) assert.deepEqual([error?.code, lh.first?.outcome, lh.first?.payload], ["DUPLICATE", "ok", payload]);
    else assert.ifError(error);
    return true;
  }

  it("runs each resent id once, records just what happened, and puts the speeds back", async () => {
    const { speeds } = bench;
    let next = 0;
    let cutStrokes = 0;
    for (const [round, afterMs] of seeded(ENDINGS, 150, 12).entries()) {
      const atMove = bench.moves.length + 1 + (round % 2);
      const isDue = () => performance.now() >= bench.moves[atMove]?.startedAt + afterMs;
      // The last answer may have been lost too, for all that a client knows.
      if (next > 0) await deliver(next - 1);
      while (await deliver(next, isDue)) next++;
      if (bench.pump.isMoving) cutStrokes++;
      await (round % 3 === 2 ? bench.red.stop() : bench.red.kill());
      await bench.restart();
      await bench.red.waitFor("the speeds to be put back", () => isDeepStrictEqual(bench.speeds, speeds), 60_000);
    }
    assert.ok(cutStrokes > 0, "no ending met a moving plunger");

    const commands = Array.from({ length: next + 1 }, (_, index) => commandAt(index));
    for (const index of commands.keys()) await deliver(index);
    assert.deepEqual(bench.strokes, ["home", ...commands.map(({ stroke }) => stroke)]);

    const history = (await resultOf(bench.red, "history")).filter(({ commandId }) => commandId);
    const [succeeded, failed] = [true, false].map((isOk) =>
      history.filter(({ outcome }) => (outcome === "ok") === isOk),
    );
    assert.deepEqual(
      succeeded.map(({ commandId, command, value }) => [commandId, `${command} ${value}`]),
      commands.map(({ commandId, stroke }) => [commandId, stroke]),
    );
    assert.ok(succeeded.some(({ settled }) => settled));
    assert.deepEqual(
      failed.filter(({ outcome }) => outcome !== "CANCELLED"),
      [],
    );
  });

  it("still has its learned curves", async () => {
    const { lh } = await ask(bench.red, "watched", { payload: 100 });
    assert.equal((await ask(bench.red, "curves", { action: "learn", lh })).lh.learned, 1);
    const learned = await resultOf(bench.red, "curves", { action: "export" });
    await bench.red.kill();
    await bench.restart();
    assert.deepEqual(await resultOf(bench.red, "curves", { action: "export" }), learned);
    assert.equal((await ask(bench.red, "curves", { action: "learn", lh })).lh.learned, 2);
  });
});
