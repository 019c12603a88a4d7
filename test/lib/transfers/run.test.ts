import assert from "node:assert/strict";
import { StepFailure } from "../../../lib/operations/transfers/hand-offs";
import { JournalledRig } from "../../support/journalled-rig";

const ROWS = [100, 200, 300].map((volume, index) => ({ volume, from: "S", to: `A${index + 1}` }));
const DOSED = { S: -600, A1: 100, A2: 200, A3: 300 };
const states = ({ rows }) => rows.map(({ state }) => state).join(" ");

describe("a worklist run", () => {
  let rig;
  beforeEach(async () => (rig = await JournalledRig.homed()));
  const once = (well, act) =>
    (rig.onHandOff = (handOff, goOn) => {
      if (handOff.payload.well !== well) return goOn();
      rig.onHandOff = (_, next) => next();
      act(goOn);
    });
  const cancel = () => rig.send((job) => rig.runs.cancel(job));
  const emptyAtWaste = () => ((rig.needle = "waste"), rig.rig.do(rig.pump, "home"));

  it("doses each row, announces it, and reports", async () => {
    const told = [];
    const report = await rig.end(
      rig.run(ROWS, { runId: "r", onRow: ({ done, row }) => told.push(`${done} ${row.to}`) }),
    );
    assert.deepEqual([rig.wells, told], [DOSED, ["1 A1", "2 A2", "3 A3"]]);
    assert.deepEqual([report.state, report.total, report.done, report.volume, report.loads], ["done", 3, 3, 600, 3]);
    const delivered = (await rig.history({ runId: "r" })).filter(({ purpose }) => purpose === "deliver");
    assert.deepEqual(
      delivered.map(({ line, to, value }) => [line, to, value]),
      [
        [1, "A1", 100],
        [2, "A2", 200],
        [3, "A3", 300],
      ],
    );
  });

  it("shares a load, and returns the excess", async () => {
    await rig.end(rig.run(ROWS, { technique: { multiDispense: true, excess: 20 } }));
    assert.deepEqual(rig.strokes, ["aspirate 620", "dispense 100", "dispense 200", "dispense 300", "dispense 20"]);
    assert.deepEqual(rig.wells, DOSED);
  });

  it("is checked without a frame, to within 10% of its time", async () => {
    const rows = Array.from({ length: 20 }, (_, index) => ({ line: index + 1, volume: 50 }));
    const sent = rig.rig.log.length;
    const { seconds, state } = await rig.send(async (job) =>
      rig.runs.check({ worklist: { rows }, technique: {} }, job),
    );
    assert.deepEqual([state, rig.rig.log.length], ["checked", sent]);
    const real = (await rig.end(rig.run(rows))).seconds;
    assert.ok(Math.abs(seconds / real - 1) < 0.1, `${seconds} s estimated, ${real} s taken`);
  });

  it("is refused without hand-offs where the needle would have to move", async () => {
    const one = [{ volume: 5, to: "A1" }];
    for (const [rows, technique] of [
      [ROWS, {}],
      [[...one, { ...one[0], from: "B1" }], {}],
      [one, { multiDispense: true, excess: 5 }],
    ]) {
      assert.equal((await rig.failure(rig.run(rows, { technique, handOff: undefined }))).code, "CONFIG");
    }
    assert.deepEqual(rig.strokes, []);
  });

  it("is refused where the journal cannot be written, and stops when it no longer can", async () => {
    rig.disk.refusal = "EROFS";
    assert.equal((await rig.failure(rig.run(ROWS, { runId: "r" }))).code, "CONFIG");
    rig.disk.refusal = undefined;
    once("A2", (goOn) => goOn(void (rig.disk.refusal = "ENOSPC")));
    const { code, lh } = await rig.failure(rig.run(ROWS, { runId: "r" }));
    assert.deepEqual([code, lh.cause, rig.moves.length], ["INCOMPLETE", "CONFIG", 3]);
    rig.disk.refusal = undefined;
    await rig.end(rig.resume());
    assert.deepEqual(rig.wells, DOSED);
  });

  it("refuses a second run meanwhile, and its own id ever after", async () => {
    const first = rig.run(ROWS, { runId: "r" });
    assert.equal((await rig.failure(rig.run(ROWS))).code, "UNFINISHED");
    assert.equal((await rig.failure(rig.run(ROWS, { runId: "r" }))).code, "DUPLICATE");
    await rig.end(first);
    await rig.crash(() => 0);
    assert.equal((await rig.failure(rig.run(ROWS, { runId: "r" }))).code, "DUPLICATE");
    assert.match((await rig.failure(rig.resume())).message, /last one, r, ended as done/);
    assert.deepEqual(rig.wells, DOSED);
  });

  it("pauses after the load, frees the pump, and resumes after a restart", async () => {
    once("A2", (goOn) => goOn(void rig.runs.pause()));
    const paused = await rig.end(rig.run(ROWS));
    assert.deepEqual([paused.state, states(paused), rig.pump.reservation], ["paused", "done done pending", undefined]);
    assert.equal((await rig.failure(rig.run(ROWS))).code, "UNFINISHED");
    rig.needle = "wash";
    await rig.end(rig.transfer(10));
    await rig.crash();
    assert.equal(rig.runs.report.state, "paused");
    assert.equal((await rig.end(rig.resume())).state, "done");
    assert.deepEqual(rig.wells, { ...DOSED, wash: 0 });
  });

  it("is cancelled after the load, and makes way for the next", async () => {
    once("A1", (goOn) => goOn(void cancel()));
    const report = await rig.end(rig.run(ROWS));
    assert.deepEqual([report.state, states(report)], ["cancelled", "done pending pending"]);
    assert.equal((await rig.end(rig.run(ROWS))).state, "done");
  });

  it("blocks the pump when it is cancelled with liquid in the tip", async () => {
    once("A2", (goOn) => goOn(new StepFailure("no", false)));
    await rig.failure(rig.run(ROWS));
    assert.equal((await rig.failure(rig.transfer(5))).code, "UNFINISHED");
    assert.equal(states(await rig.end(cancel())), "done pending pending");
    assert.equal((await rig.failure(rig.run(ROWS))).code, "UNFINISHED");
    await emptyAtWaste();
    assert.equal((await rig.end(rig.run(ROWS))).state, "done");
  });

  const TECHNIQUES = {
    plain: {},
    "shared loads with air": { multiDispense: true, excess: 10, maxLoad: 350, leadingAir: 5, trailingAir: 5 },
    "split rows with a mix": { maxLoad: 150, mixCycles: 2 },
  };
  for (const [name, technique] of Object.entries(TECHNIQUES)) {
    it(`doses each well once wherever a power cut falls: ${name}`, async () => {
      const { seconds } = await rig.end(rig.run(ROWS, { technique }));
      const expected = { wells: rig.wells, doses: rig.strokes.filter((stroke) => !stroke.startsWith("mix")) };
      for (let ms = 40; ms < seconds * 1000 - 50; ms += seconds * 47) {
        rig = await JournalledRig.homed();
        rig.run(ROWS, { technique });
        await rig.clock.advance(ms);
        await rig.crash((unflushed) => Math.floor(unflushed / 2));
        const moves = rig.moves.length;
        await rig.clock.advance(60_000);
        assert.equal(rig.moves.length, moves);
        assert.equal(states(await rig.end(rig.resume())), "done done done", `at ${ms} ms`);
        assert.deepEqual(
          { wells: rig.wells, doses: rig.strokes.filter((stroke) => !stroke.startsWith("mix")) },
          expected,
        );
      }
    });
  }

  it("goes on after a stop, by settling the stroke that the plunger finished", async () => {
    const work = rig.run(ROWS);
    await rig.untilMoves(4);
    void rig.pump.stop(false);
    const { code, message, lh } = await rig.failure(work);
    assert.deepEqual([code, states(lh.report)], ["STOPPED", "done doubtful pending"]);
    assert.match(message, /\. Leave the needle where it is/);
    const told = [];
    await rig.end(rig.resume(undefined, { onRow: ({ row }) => told.push(row.to) }));
    assert.deepEqual([rig.wells, told], [DOSED, ["A2", "A3"]]);
  });

  it("draws again what was not delivered, once the pump has been emptied", async () => {
    once("A2", () => rig.pump.stop(false));
    await rig.failure(rig.run(ROWS, { technique: { multiDispense: true } }));
    await emptyAtWaste();
    await rig.end(rig.resume());
    assert.deepEqual(rig.wells, { ...DOSED, S: -1100, waste: 500 });
  });

  it("never doses liquid that others have put in the tip", async () => {
    once("A2", () => rig.pump.stop(false));
    await rig.failure(rig.run(ROWS));
    for (const direction of ["dispense", "aspirate"]) await rig.end(rig.dose(direction, 200));
    assert.equal((await rig.failure(rig.resume())).code, "UNFINISHED");
  });

  for (const [choice, last, again] of [
    ["skip", "done skipped done", 0],
    ["repeat", "done done done", 200],
  ]) {
    it(`asks about a dispense that clogged, and can ${choice} it`, async () => {
      once("A2", (goOn) => goOn(void rig.rig.simulator.fill("clog")));
      const { code, lh } = await rig.failure(rig.run(ROWS, { probe: rig.probe, technique: { multiDispense: true } }));
      assert.deepEqual([code, states(lh.report), lh.report.doubtfulRow], ["CLOG", "done doubtful pending", 1]);
      rig.rig.simulator.fill("liquid");
      await rig.crash();
      assert.equal((await rig.failure(rig.resume())).code, "OUTCOME_UNKNOWN");
      assert.equal(rig.moves.length, 3);
      assert.equal(states(await rig.end(rig.resume(choice))), last);
      assert.deepEqual(rig.wells, { S: -900 - again, A1: 100, A2: 200 + again, waste: 300, A3: 300 });
    });
  }

  it("returns a clogged or refused aspiration to the source, and draws it again", async () => {
    once("S", (goOn) => goOn(void rig.rig.simulator.fill("clog")));
    assert.equal(states((await rig.failure(rig.run(ROWS, { probe: rig.probe }))).lh.report), "pending pending pending");
    rig.rig.simulator.fill("liquid");
    once("A2", (goOn) => goOn(new StepFailure("air", true)));
    await rig.failure(rig.resume());
    await rig.end(rig.resume());
    assert.deepEqual([rig.wells, rig.moves.length], [DOSED, 10]);
  });

  it("doubts a dispense during which the pump lost power, or the probe stopped watching", async () => {
    const work = rig.run(ROWS, { probe: rig.probe });
    await rig.untilMoves(2);
    rig.probe.unit.restart();
    assert.equal(states((await rig.failure(work)).lh.report), "doubtful pending pending");
    const resumed = rig.resume("skip");
    await rig.untilMoves(4);
    rig.pump.unit.restart();
    assert.equal(states((await rig.failure(resumed)).lh.report), "skipped doubtful pending");
    assert.equal((await rig.failure(rig.resume("skip"))).code, "NOT_HOMED");
    await emptyAtWaste();
    assert.equal(states(await rig.end(rig.resume())), "skipped skipped done");
  });

  it("doubts a load that has gone with no record of it", async () => {
    rig.run(ROWS);
    await rig.untilMoves(4);
    const [file] = rig.disk.files.values();
    file.text = file.text.slice(0, -30);
    await rig.crash();
    const { code, lh } = await rig.failure(rig.resume());
    assert.deepEqual([code, states(lh.report)], ["OUTCOME_UNKNOWN", "done doubtful pending"]);
  });

  it("does not call a row pending that has had one of its loads", async () => {
    once("A1", (goOn) => goOn(void rig.runs.pause()));
    const { rows, doubtfulRow } = await rig.end(rig.run([{ volume: 1500, to: "A1" }]));
    assert.deepEqual([rows[0].state, rows[0].delivered, doubtfulRow], ["doubtful", 750, undefined]);
    assert.equal(states(await rig.end(rig.resume())), "done");
    assert.equal(rig.wells.A1, 1500);
  });
});
