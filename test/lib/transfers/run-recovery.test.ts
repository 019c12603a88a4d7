import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { StepFailure } from "../../../lib/operations/transfers/hand-offs";
import { JournalledRig } from "../../support/journalled-rig";

const ROWS = [100, 200].map((volume, index) => ({ volume, from: "S", to: `A${index + 1}` }));
const states = ({ rows }) => rows.map(({ state }) => state).join(" ");

describe("a worklist run that is interrupted", () => {
  let rig;
  beforeEach(async () => (rig = await JournalledRig.homed()));
  const once = (well, act) =>
    (rig.onHandOff = (handOff, goOn) => {
      if (handOff.payload.well !== well) return goOn();
      rig.onHandOff = (_, next) => next();
      act(goOn, handOff);
    });
  const failAt = (well, isBadAspiration = false) => once(well, (goOn) => goOn(new StepFailure("no", isBadAspiration)));

  it("announces a row only after its mix, which may still fail", async () => {
    const told = [];
    const onRow = ({ row, done }) => told.push(`${row.to} ${row.state} ${done}`);
    const work = rig.run(ROWS, { technique: { mixCycles: 3 }, onRow });
    await rig.untilMoves(3);
    rig.pump.unit.collide();
    assert.deepEqual([(await rig.failure(work)).code, told], ["COLLISION", []]);
    await rig.rig.do(rig.pump, "home");
    await rig.end(rig.resume("skip", { onRow }));
    assert.deepEqual(told, ["A1 skipped 0", "A2 done 1"]);
  });

  it("counts each load of a split row in lh.delivered", async () => {
    let arrivals = 0;
    rig.onHandOff = ({ payload }, goOn) =>
      goOn(payload.well === "A1" && ++arrivals === 2 ? new StepFailure("no", false) : undefined);
    assert.equal((await rig.failure(rig.run([{ volume: 1500, to: "A1" }]))).lh.delivered, 750);
  });

  it("does not go on when the first hand-off of a resume has spent the load", async () => {
    failAt("A1");
    await rig.failure(rig.run(ROWS, { technique: { multiDispense: true } }));
    once("A1", (goOn, { reservation }) => {
      const job = Object.assign(new Job(), { reservation });
      void rig.pump.stroke({ name: "dispense", value: 50 }, job).then(() => goOn());
    });
    assert.deepEqual([(await rig.failure(rig.resume())).code, rig.wells.A1], ["UNFINISHED", undefined]);
  });

  it("no longer blocks transfers once the pump has been emptied", async () => {
    failAt("A1");
    await rig.failure(rig.run(ROWS));
    await rig.rig.do(rig.pump, "home");
    for (const volume of [10, 20]) assert.equal(await rig.end(rig.transfer(volume)), volume);
    await rig.end(rig.send((job) => rig.runs.cancel(job)));
    assert.equal(await rig.end(rig.transfer(30)), 30);
  });

  it("returns a refused aspiration in strokes that a table shortens, and carries no trace of it on", async () => {
    const points = [{ volume: 1000, correction: -200 }];
    for (const direction of ["aspirate", "dispense"]) {
      await rig.rig.do(rig.pump, "set-calibration", { table: 0, direction, points });
    }
    for (const [name, value] of [["save"], ["restart"], ["home"], ["aspirate", 50]]) {
      await rig.rig.do(rig.pump, name, value);
    }
    failAt("A1", true);
    await rig.failure(rig.run(ROWS));
    const { lh } = await rig.failure(rig.resume());
    assert.ok(lh.held > 40 && lh.held < 41, `${lh.held} µL held`);
    assert.deepEqual([lh.cause, states(lh.report)], ["UNFINISHED", "pending pending"]);
    await rig.rig.do(rig.pump, "home");
    assert.equal((await rig.end(rig.resume())).state, "done");
  });

  it("does not let the traces of failed aspirations add up in the tip", async () => {
    const failOnce = (work) => (rig.pump.unit.misbehaviours.push({ travelShare: 0.008 }), rig.failure(work));
    await failOnce(rig.run(ROWS));
    await failOnce(rig.resume());
    const work = rig.resume();
    await rig.end(work);
    assert.deepEqual([work.job.details.held, rig.wells.A1], [0, 100]);
  });

  it("makes the list's last wash though the last row is skipped", async () => {
    const work = rig.run([ROWS[0], { ...ROWS[1], washAfter: true }]);
    await rig.untilMoves(4);
    rig.pump.unit.collide();
    await rig.failure(work);
    await rig.rig.do(rig.pump, "home");
    assert.equal(states(await rig.end(rig.resume("skip"))), "done skipped");
    assert.equal(rig.handOffs.at(-1).payload.at, "wash");
  });

  it("keeps the pump through a slow wash and the slow hand-off after it", async () => {
    rig.onHandOff = (_, goOn) => rig.clock.after(290_000, goOn);
    const handOff = { ...rig.handOff, timeoutS: 300 };
    assert.equal((await rig.end(rig.run([{ ...ROWS[0], washBefore: true }], { handOff }))).state, "done");
  });

  it("does not answer a cancel with the report of an earlier run", async () => {
    await rig.end(rig.run(ROWS));
    rig.pump.unit.restart();
    const refused = rig.run(ROWS);
    const cancelled = rig.send((job) => rig.runs.cancel(job));
    assert.equal((await rig.failure(refused)).code, "NOT_HOMED");
    assert.equal((await rig.failure(cancelled)).code, "INVALID_INPUT");
  });

  it("tells a used runId how its run ended", async () => {
    await rig.end(rig.run(ROWS, { runId: "r" }));
    assert.equal((await rig.failure(rig.run(ROWS, { runId: "r" }))).lh.first.outcome, "ok");
  });
});

describe("a transfer or run", () => {
  it("counts the probe board's requests in a check's seconds", async () => {
    const rig = await JournalledRig.homed();
    const [rows, { probe }] = [Array.from({ length: 6 }, () => ({ volume: 50 })), rig];
    const { seconds } = await rig.send(async (job) =>
      rig.runs.check({ worklist: { rows }, technique: {}, probe }, job),
    );
    const real = (await rig.end(rig.run(rows, { probe }))).seconds;
    assert.ok(Math.abs(seconds / real - 1) < 0.1, `${seconds} s estimated, ${real} s taken`);
  });

  it("moves nothing for a message whose reservation has ended", async () => {
    const rig = await JournalledRig.homed();
    const job = Object.assign(new Job(), { reservation: "ended" });
    assert.deepEqual([(await rig.failure(rig.transfer(10, { job }))).code, rig.strokes], ["CANCELLED", []]);
  });

  it("mixes no faster than the liquid may be dispensed", async () => {
    const rig = await JournalledRig.homed();
    const liquid = { name: "oil", aspirateSpeed: 400, dispenseSpeed: 100, correction: [] };
    await rig.end(rig.transfer(10, { technique: { liquid, mixCycles: 1 } }));
    assert.deepEqual(rig.moves.at(-1).speeds, { aspirate: 100, dispense: 100 });
  });
});
