import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { dose } from "../../../lib/devices/pump/dosing";
import { readLiquidClass } from "../../../lib/liquid/liquid-class";
import { StepFailure } from "../../../lib/operations/transfers/hand-offs";
import { JournalledRig } from "../../support/journalled-rig";

describe("a transfer", () => {
  let rig;
  beforeEach(async () => (rig = await JournalledRig.homed()));
  const moving = (more = {}) => ({ handOff: rig.handOff, from: "a01", to: "7", ...more });
  const holding = ({ reservation }) => Object.assign(new Job(), { reservation });
  const at = (place, answer) =>
    (rig.onHandOff = (handOff, goOn) => (handOff.payload.at === place ? answer(goOn, handOff) : goOn()));

  it("splits a large volume, and lets nothing in between", async () => {
    const work = rig.transfer("2.5 mL");
    const behind = rig.dose("aspirate", 7);
    assert.deepEqual(await rig.end(Promise.all([work, behind])), [2500, 7]);
    const load = (volume) => [`aspirate ${volume}`, `dispense ${volume}`];
    assert.deepEqual(rig.strokes, [...load(834), ...load(833), ...load(833), "aspirate 7"]);
    assert.deepEqual([work.job.details.delivered, work.job.details.heldBefore], [2500, 0]);
  });

  it("draws its air at the right places, and mixes once at the end", async () => {
    const technique = { maxLoad: 100, leadingAir: 10, trailingAir: 5, mixCycles: 2, mixVolume: 40 };
    await rig.end(rig.transfer(100, moving({ technique })));
    const load = ["air aspirate 10", "A1 aspirate 50", "air aspirate 5", "7 dispense 65"];
    assert.deepEqual(
      rig.moves.map(({ needle }, index) => `${needle} ${rig.strokes[index]}`),
      [...load, ...load, "7 mix 40"],
    );
    assert.deepEqual(
      rig.handOffs.slice(0, 4).map(({ payload }) => payload),
      [{ at: "air" }, { at: "source", well: "A1", row: 1, column: 1 }, { at: "air" }, { at: "destination", well: "7" }],
    );
  });

  it("sets the liquid's speeds once, and has put them back when it ends", async () => {
    const liquid = readLiquidClass({ name: "oil", aspirateSpeed: 100, dispenseSpeed: 200 });
    await rig.end(rig.transfer(50, { repeat: 5, technique: { liquid } }));
    assert.equal(rig.rig.sent("set-aspirate-speed").length, 2);
    assert.deepEqual(new Set(rig.moves.map(({ stroke, speeds }) => speeds[stroke.name])), new Set([100, 200]));
    assert.deepEqual([rig.pump.unit.setting("aspirate-speed"), rig.pump.unit.setting("dispense-speed")], [500, 500]);
  });

  it("shows the destination's hand-off the curve of the aspiration, past the trailing air", async () => {
    await rig.end(rig.transfer(100, moving({ probe: rig.probe, technique: { trailingAir: 5 } })));
    const { details } = rig.handOffs.at(-1);
    assert.deepEqual(
      [details.command, details.profile, details.held],
      ["aspirate", "aspirate 100 µL at 500 µL/s", 105],
    );
    assert.ok(details.curve.ms.length > 10);
  });

  it("checks the pump before the first hand-off", async () => {
    await rig.end(rig.dose("aspirate", 300));
    assert.equal((await rig.failure(rig.transfer(800, moving()))).code, "OVER_LIMIT");
    assert.equal((await rig.failure(rig.transfer(10.5, moving()))).code, "INVALID_INPUT");
    assert.equal((await rig.failure(rig.transfer(10, moving({ technique: { maxLoad: 1001 } })))).code, "CONFIG");
    rig.pump.unit.restart();
    assert.equal((await rig.failure(rig.transfer(100, moving()))).code, "NOT_HOMED");
    assert.deepEqual([rig.handOffs, rig.strokes, rig.pump.reservation], [[], ["aspirate 300"], undefined]);
  });

  it("is TIMEOUT or CANCELLED before its first stroke, and leaves nothing unfinished", async () => {
    at("source", () => undefined);
    assert.equal((await rig.failure(rig.transfer(100, moving()))).code, "TIMEOUT");
    at("source", (goOn) => goOn(new StepFailure("no", false)));
    assert.equal((await rig.failure(rig.transfer(100, moving()))).code, "CANCELLED");
    assert.equal(await rig.end(rig.transfer(100)), 100);
  });

  it("is INCOMPLETE after a stroke, and blocks the next until the pump is emptied, also after a restart", async () => {
    at("destination", (goOn) => (rig.moves.length < 3 ? goOn() : undefined));
    const work = rig.transfer(1500, moving());
    const behind = rig.dose("dispense", 10);
    const { code, lh } = await rig.failure(work);
    assert.deepEqual([code, lh.cause, lh.delivered, lh.held], ["INCOMPLETE", "TIMEOUT", 750, 750]);
    assert.equal((await rig.failure(behind)).code, "CANCELLED");
    await rig.clock.advance(10);
    await rig.crash(() => 0);
    assert.equal((await rig.failure(rig.transfer(100))).code, "UNFINISHED");
    await rig.end(rig.dose("dispense", 750));
    assert.equal((await rig.failure(rig.run([{ volume: 5 }]))).code, "UNFINISHED");
    await rig.end(rig.dose("dispense", "all"));
    assert.equal(await rig.end(rig.transfer(100)), 100);
  });

  it("does not count a dispense that clogged", async () => {
    at("destination", (goOn) => goOn(void rig.rig.simulator.fill("clog")));
    const { code, lh } = await rig.failure(rig.transfer(500, moving({ probe: rig.probe })));
    assert.deepEqual([code, lh.delivered], ["CLOG", 0]);
  });

  it("ends on a stop, in a stroke or in a hand-off, and frees the pump", async () => {
    const stopped = rig.transfer(500);
    await rig.untilMoves(2);
    void rig.pump.stop(false);
    assert.equal((await rig.failure(stopped)).code, "STOPPED");
    at("destination", () => rig.pump.stop(false));
    const { code, lh } = await rig.failure(rig.transfer(500, moving()));
    assert.deepEqual([code, lh.cause, rig.pump.reservation], ["INCOMPLETE", "CANCELLED", undefined]);
    assert.throws(() => rig.waiting.end(rig.handOffs.at(-1).step), { code: "INVALID_INPUT" });
  });

  it("lends the pump to a wash in a hand-off", async () => {
    at("source", (goOn, handOff) => rig.transfer(20, { repeat: 2, job: holding(handOff) }).then(() => goOn()));
    assert.equal(await rig.end(rig.transfer(100, moving())), 100);
    assert.deepEqual(rig.strokes.slice(2), ["aspirate 20", "dispense 20", "aspirate 100", "dispense 100"]);
  });

  it("does not go on when a hand-off has spent its load", async () => {
    await rig.end(rig.dose("aspirate", 200));
    const spend = (handOff) => rig.send((job) => dose(rig.pump, "dispense", 40, job, {}), undefined, holding(handOff));
    at("destination", (goOn, handOff) => spend(handOff).then(() => goOn()));
    const { code, lh } = await rig.failure(rig.transfer(100, moving()));
    assert.deepEqual([code, lh.delivered, rig.strokes.at(-1)], ["INCOMPLETE", 0, "dispense 40"]);
  });

  it("keeps a reservation that its message came with, and does not mix with that message's clones", async () => {
    const reservation = await rig.end(rig.send((job) => rig.pump.reserve(job, 600)));
    await rig.end(Promise.all([10, 20].map((volume) => rig.transfer(volume, { job: holding({ reservation }) }))));
    assert.deepEqual(rig.strokes, ["aspirate 10", "dispense 10", "aspirate 20", "dispense 20"]);
    assert.ok(rig.pump.isReservedBy(holding({ reservation })));
  });

  for (const [moves, outcome, delivered] of [
    [1, "INCOMPLETE", 0],
    [2, "INCOMPLETE", 750],
    [4, "ok", 1500],
  ]) {
    it(`tells a resend ${outcome} and ${delivered} µL after a kill in stroke ${moves} of 4`, async () => {
      rig.transfer(1500, { commandId: "a" });
      await rig.untilMoves(moves);
      await rig.crash(() => 0);
      const { first } = (await rig.failure(rig.transfer(1500, { commandId: "a" }))).lh;
      assert.deepEqual(
        [first.outcome, first.delivered ?? first.payload, rig.moves.length],
        [outcome, delivered, moves],
      );
      const entry = (await rig.history({ commandId: "a" })).at(-1);
      assert.deepEqual([entry.command, entry.outcome, entry.delivered], ["transfer", outcome, delivered]);
      assert.deepEqual(await rig.rig.outcomes([rig.transfer(5)]), [moves === 1 ? "UNFINISHED" : "ok"]);
    });
  }
});
