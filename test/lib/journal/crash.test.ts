import assert from "node:assert/strict";
import { deployError } from "../../../lib/devices/base/job";
import { REMEMBER_MS } from "../../../lib/journal/command-ids";
import { JournalledRig } from "../../support/journalled-rig";

const loseUnflushed = () => 0;

describe("a stroke across a crash", () => {
  let rig;
  beforeEach(async () => (rig = await JournalledRig.homed()));
  const outcomes = async (query) => (await rig.history(query)).map(({ command, outcome }) => `${command} ${outcome}`);

  it("has its intent on the disk before it is sent, for one flush", async () => {
    await rig.clock.advance(10_000);
    const before = rig.disk.flushes;
    let onDisk;
    rig.pump.unit.moved.add(
      () => (onDisk = [...rig.disk.files.values()].map((f) => f.text.slice(0, f.flushed)).join()),
    );
    await rig.end(rig.dose("aspirate", 100, "a"));
    assert.match(onDisk, /"type":"intent","device":"pump","command":"aspirate","value":100,"commandId":"a"/);
    assert.equal(rig.disk.flushes - before, 1);
  });

  it("waits for no flush without an id", async () => {
    await rig.clock.advance(10_000);
    const before = rig.disk.flushes;
    for (const direction of ["aspirate", "dispense"]) await rig.end(rig.dose(direction, 100));
    assert.equal(rig.disk.flushes, before);
  });

  for (const [kind, kept] of [
    ["a kill", undefined],
    ["a power cut", loseUnflushed],
  ]) {
    it(`is settled from the position after ${kind}, and its id tells the outcome`, async () => {
      rig.dose("aspirate", 400, "a");
      await rig.untilMoves(1);
      await rig.crash(kept);
      const { code, lh } = await rig.failure(rig.dose("aspirate", 400, "a"));
      assert.deepEqual([code, lh.first.outcome, lh.first.payload], ["DUPLICATE", "ok", 400]);
      assert.deepEqual(rig.strokes, ["aspirate 400"]);
      const [entry, ...others] = await rig.history({ commandId: "a" });
      assert.deepEqual([entry.outcome, entry.settled, entry.heldBefore, entry.held, others], ["ok", true, 0, 400, []]);
    });

    it(`runs on a resend where it never reached the pump before ${kind}`, async () => {
      rig.rig.loseRequest("aspirate");
      rig.dose("aspirate", 400, "a");
      while (rig.rig.sent("aspirate").length === 0) await rig.clock.advance(1);
      await rig.crash(kept);
      assert.deepEqual(rig.strokes, []);
      assert.equal(await rig.end(rig.dose("aspirate", 400, "a")), 400);
      assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate CANCELLED", "aspirate ok"]);
    });
  }

  it("keeps its place in the queue when it is resent before it has been settled", async () => {
    rig.rig.loseRequest("aspirate");
    rig.dose("aspirate", 400, "a");
    while (rig.rig.sent("aspirate").length === 0) await rig.clock.advance(1);
    await rig.crash(undefined, () => (rig.pump.unit.offline = true));
    await rig.clock.advance(60_000);
    rig.pump.unit.offline = false;
    await rig.end(Promise.all([rig.dose("aspirate", 400, "a"), rig.dose("dispense", 400)]));
    assert.deepEqual(rig.strokes, ["aspirate 400", "dispense 400"]);
  });

  it("stays in the history when a kill is followed by a power cut", async () => {
    await rig.end(rig.dose("aspirate", 100, "a"));
    await rig.crash();
    await rig.end(rig.dose("dispense", 100, "b"));
    await rig.crash(loseUnflushed);
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate ok"]);
  });

  it("is settled as soon as the plunger rests where a deploy has cut it off", async () => {
    const work = rig.dose("aspirate", 400, "a");
    await rig.untilMoves(1);
    work.job.cancel(deployError());
    assert.equal((await rig.failure(work)).code, "OUTCOME_UNKNOWN");
    await rig.clock.advance(2000);
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate ok"]);
  });

  it("stays in the history when a power cut keeps only the next day's file", async () => {
    await rig.end(rig.dose("aspirate", 100, "a"));
    rig.clock.time += 24 * 3_600_000;
    rig.journal.note({});
    let files = rig.disk.files.size;
    await rig.crash((unflushed) => (--files === 0 ? unflushed : 0));
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate ok"]);
  });

  it("stays unknown where the pump lost power too", async () => {
    rig.dose("aspirate", 400, "a");
    await rig.untilMoves(1);
    await rig.crash(loseUnflushed, () => rig.pump.unit.restart());
    assert.equal((await rig.failure(rig.dose("aspirate", 400, "a"))).lh.first.outcome, "OUTCOME_UNKNOWN");
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate OUTCOME_UNKNOWN"]);
  });

  it("is in the history as unknown while its pump is silent, and is settled once that answers", async () => {
    rig.dose("aspirate", 400, "a");
    await rig.untilMoves(1);
    await rig.crash(undefined, () => (rig.pump.unit.offline = true));
    await rig.clock.advance(60_000);
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate OUTCOME_UNKNOWN"]);
    rig.pump.unit.offline = false;
    await rig.end(rig.dose("dispense", 400));
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate ok"]);
  });

  it("is not taken for one that never ran because a later, unrecorded stroke undid it", async () => {
    await rig.end(rig.dose("aspirate", 400, "a"));
    rig.dose("dispense", 400);
    await rig.untilMoves(2);
    await rig.crash(loseUnflushed);
    assert.equal((await rig.failure(rig.dose("aspirate", 400, "a"))).code, "DUPLICATE");
  });

  it("proves nothing from an unflushed intent once the computer has restarted", async () => {
    await rig.clock.advance(10_000);
    await rig.end(rig.dose("aspirate", 400));
    rig.dose("dispense", 400);
    await rig.untilMoves(2);
    const [{ text, flushed }] = rig.disk.files.values();
    await rig.crash(() => text.indexOf("\n", text.indexOf('"intent"', flushed)) + 1 - flushed);
    assert.deepEqual(await outcomes(), ["home ok", "aspirate OUTCOME_UNKNOWN"]);
  });

  it("is a clog where the probe's alarm went up while nobody was looking", async () => {
    rig.rig.simulator.fill("clog");
    rig.dose("aspirate", 400, "a", { probe: rig.probe });
    await rig.untilMoves(1);
    await rig.crash();
    assert.deepEqual(await outcomes({ commandId: "a" }), ["aspirate CLOG"]);
    assert.notEqual((await rig.failure(rig.dose("aspirate", 400, "a"))).lh.first.outcome, "ok");
  });

  it("has its own speed taken out of the pump at start-up, and nothing moves", async () => {
    rig.dose("aspirate", 100, undefined, { speed: 77 });
    await rig.untilMoves(1);
    await rig.crash();
    assert.equal(rig.pump.unit.setting("aspirate-speed"), 500);
    assert.deepEqual(rig.strokes, ["aspirate 100"]);
  });

  it("tells a redelivery that the first is still running, or how it failed", async () => {
    const first = rig.dose("aspirate", 400, "a");
    await rig.untilMoves(1);
    assert.equal((await rig.failure(rig.dose("aspirate", 400, "a"))).lh.first.outcome, "running");
    rig.pump.unit.collide();
    await rig.failure(first);
    await rig.crash();
    assert.equal((await rig.failure(rig.dose("aspirate", 400, "a"))).lh.first.outcome, "COLLISION");
  });

  it("keeps its id for an hour of running time, however long the computer was off", async () => {
    await rig.end(rig.dose("aspirate", 100, "a"));
    await rig.clock.advance(REMEMBER_MS / 2);
    const { now } = rig.clock;
    await rig.crash(undefined, () => (rig.clock.time = now.call(rig.clock) + 48 * REMEMBER_MS));
    assert.equal((await rig.failure(rig.dose("aspirate", 100, "a"))).code, "DUPLICATE");
    await rig.clock.advance(0.6 * REMEMBER_MS);
    assert.equal(await rig.end(rig.dose("aspirate", 100, "a")), 100);
  });

  describe("on a disk that refuses", () => {
    it("goes on with a warning, keeps its ids, and saves them when the disk is back", async () => {
      rig.disk.refusal = "ENOSPC";
      const work = rig.dose("aspirate", 100, "a");
      assert.equal(await rig.end(work), 100);
      assert.match(work.job.details.warning, /cannot be written \(ENOSPC\)/);
      assert.equal((await rig.failure(rig.dose("aspirate", 100, "a"))).code, "DUPLICATE");
      assert.equal(rig.warnings.length, 1);
      rig.disk.refusal = undefined;
      await rig.end(rig.dose("dispense", 100, "b"));
      await rig.crash(loseUnflushed);
      assert.equal((await rig.failure(rig.dose("aspirate", 100, "a"))).code, "DUPLICATE");
    });

    it("is not settled from the position when later strokes went unrecorded", async () => {
      const first = rig.dose("aspirate", 400, "a");
      await rig.untilMoves(1);
      rig.disk.refusal = "ENOSPC";
      await rig.end(first);
      await rig.end(rig.dose("dispense", 400));
      await rig.crash(undefined, () => (rig.disk.refusal = undefined));
      assert.equal((await rig.failure(rig.dose("aspirate", 400, "a"))).code, "DUPLICATE");
    });
  });

  it("is recorded beside writes, stops and strokes that were refused", async () => {
    await rig.rig.do(rig.pump, "set-backlash", 200);
    await rig.rig.do(rig.probe, "set-target", 37);
    await rig.failure(rig.dose("dispense", 100));
    await rig.end(rig.pump.stop(false));
    assert.deepEqual(await outcomes(), [
      "home ok",
      "set-backlash ok",
      "set-target ok",
      "dispense OVER_LIMIT",
      "stop ok",
    ]);
    assert.deepEqual(await outcomes({ device: { name: "probe" } }), ["set-target ok"]);
  });
});
