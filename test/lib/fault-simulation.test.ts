import assert from "node:assert/strict";
import { Job } from "../../lib/devices/base/job";
import { VolatileMemory } from "../../lib/devices/base/memory";
import { judge } from "../faults/judge";
import { LOSS_CASES, measureLoss, REQUIRED_SHARE } from "../faults/loss";
import { catchMutant, MUTANTS, type MutantName } from "../faults/mutants";
import { runSeed, runSeeds } from "../faults/scenario";
import { WIRE_NAMES } from "../faults/wires";
import { Rig } from "../support/rig";

const MUST_MEET = {
  outcomes: ["OUTCOME_UNKNOWN", "COLLISION", "CLOG", "STOPPED", "CANCELLED", "OVER_LIMIT", "NOT_HOMED"],
  checks: ["strokes with a wrong travel", "settled records", "answers in lh.first", "successful waits"],
  frames: ["lose", "damage", "delay", "split", "noise"],
  events: [
    ...["host killed", "host's power cut", "heater runs away", "power cut", "unplug", "halt"],
    ...["node redeploy", "device redeploy", "bus redeploy"],
  ],
};

const notMet = ({ counts }) =>
  Object.entries(MUST_MEET).flatMap(([group, names]) => names.filter((name) => !counts[group]?.[name]));

describe("the fault simulation", function () {
  this.timeout(120_000);

  it("finds no broken promise in at least 3,500 strokes that meet every kind of fault", async () => {
    // Any change of timing gives a seed another course, so it goes on until the rare kinds have come too.
    const total = await runSeeds(1, (sofar) => sofar.strokes >= (notMet(sofar).length > 0 ? 20_000 : 3500));
    assert.deepEqual(total.violations, []);
    assert.deepEqual(notMet(total), []);
    assert.ok(total.counts.outcomes.ok > total.strokes / 2, total.describe());
  });

  it("replays a seed frame for frame", async () => {
    const [first, second] = [[], []];
    await runSeed(2, (line) => first.push(line));
    await runSeed(2, (line) => second.push(line));
    assert.ok(first.some((line) => line.includes("host writes")));
    assert.deepEqual(second, first);
  });

  // Two are caught seldom, so their search starts at a seed that is likely to catch them.
  const firstSeeds = { "late-reply-ignored": 49, "no-clog-alarm": 18 };
  for (const mutant of Object.keys(MUTANTS) as MutantName[]) {
    it(`catches the mutant ${mutant} by its own rule`, async () => {
      const { violation, strokes } = await catchMutant(mutant, firstSeeds[mutant]);
      assert.ok(violation, `not in ${strokes} strokes`);
    });
  }

  for (const wire of WIRE_NAMES) {
    it(`completes 99.9% of doses on ${wire} with one frame in ten lost or damaged`, async () => {
      let [sent, succeeded] = [0, 0];
      for (const [seed, lossCase] of LOSS_CASES.entries()) {
        if (lossCase.wire !== wire) continue;
        const result = await measureLoss(lossCase, 30, seed);
        assert.deepEqual(result.violations, []);
        sent += result.sent;
        succeeded += result.succeeded;
      }
      assert.ok(succeeded / sent >= REQUIRED_SHARE, `${succeeded} of ${sent}`);
    });
  }
});

describe("the fault simulation's judge", () => {
  const speeds = { aspirate: 100, dispense: 100 };
  const aspirate = (value) => ({ name: "aspirate", value });
  const home = { name: "home" };
  const message = (stroke, code, rest = {}) => ({ stroke, sentAt: 0, outcomes: [{ code, at: 50, held: 5 }], ...rest });
  const move = (stroke, rest = {}, writtenAt = 10) => ({
    writtenAt,
    move: { stroke, from: 0, to: 5, speeds, startedAt: 10, plannedEnd: 20, endsAt: 20, outcome: "finished", ...rest },
  });
  const [a, b, c] = [aspirate(5), aspirate(6), aspirate(7)];
  const held = { reservation: "token" };
  const pump = { name: "pump", capacity: 1000, correction: 0, storedSpeeds: speeds, residualUl: 0 };
  Object.assign(pump, { clogs: [], powerCuts: [], airGaps: {} });
  const [id, later] = [{ commandId: "1" }, { commandId: "1", sentAt: 60 }];
  const told = (code, rest) => ({ outcomes: [{ code, at: 90, held: 5, ...rest }] });
  const cases = [
    [undefined, [message(a, "ok")], [move(a)]],
    [undefined, [message(home, "ok")], [move(home, { from: 5 }), move(home, { from: 5 })]],
    ["double dose", [message(home, "ok")], [move(home, { from: 9 }), move(home, { from: 5 })]],
    ["double dose", [message(a, "OUTCOME_UNKNOWN")], [move(a), move(a)]],
    ["success without a finished move", [message(a, "ok")], [move(a, { outcome: "cut" })]],
    ["success before the plunger stopped", [message(a, "ok")], [move(a, { endsAt: 51 })]],
    ["moved, but said not", [message(a, "TIMEOUT")], [move(a, { startedAt: 60 })]],
    ["sent after its outcome", [message(a, "STOPPED")], [move(a, {}, 51)]],
    [undefined, [message(aspirate(100), "ok", told("ok", { held: 94 }))], [move(aspirate(100), { to: 94 })]],
    ["wrong travel", [message(aspirate(100), "ok", told("ok", { held: 93 }))], [move(aspirate(100), { to: 93 })]],
    ["wrong travel", [message(aspirate(2), "ok", told("ok", { held: 0.9 }))], [move(aspirate(2), { to: 0.9 })]],
    ["clog not told", [message(a, "ok", { probe: true })], [{ ...move(a), clogged: true }]],
    ["false clog alarm", [message(a, "CLOG")], [move(a)]],
    [
      "id dosed twice",
      [message(a, "killed", id), message(a, "ok", { ...later, ...told("ok", {}) })],
      [move(a), move(a, {}, 70)],
    ],
    [
      "false lh.first: success without a finished move",
      [
        message(a, "killed", id),
        message(a, "", { ...later, ...told("DUPLICATE", { first: { outcome: "ok", payload: 5 } }) }),
      ],
      [],
    ],
    ["unasked move", [], [move(a)]],
    ["not exactly one outcome", [message(a, "ok", { outcomes: [] })], []],
    ["unexpected error", [message(a, "TypeError")], []],
    ["leaked speed", [message(a, "ok")], [move(a, { speeds: { ...speeds, aspirate: 7 } })]],
    ["out of order", [message(a, "ok"), message(b, "ok")], [move(b), move(a)]],
    ["ran behind a failed stroke", [message(a, "OVER_LIMIT"), message(b, "ok")], [move(b)]],
    [
      "reservation broken into",
      [message(a, "ok", held), message(b, "ok"), message(c, "ok", held)],
      [move(a), move(b), move(c)],
    ],
  ];
  for (const [rule, messages, moves] of cases) {
    it(`finds ${rule ? `"${rule}"` : "nothing wrong"} in a written-out ${moves[0]?.move.stroke.name ?? "log"}`, () => {
      const { violations } = judge({ ...pump, messages, moves });
      assert.deepEqual(
        violations.map((violation) => violation.rule),
        rule ? [rule] : [],
      );
    });
  }
});

describe("sequences too rare for a quick run", () => {
  it("does not deny an unacknowledged dispense of all that had only a trace to push", async () => {
    const rig = new Rig();
    const pump = await rig.homedPump();
    const table = { table: 0, direction: "aspirate", points: [{ volume: 1, correction: 0.05 }] };
    for (const [name, value] of [["set-calibration", table], ["save"], ["restart"], ["home"], ["aspirate", 1]]) {
      await rig.do(pump, name, value);
    }
    await rig.do(pump, "dispense", 1);
    rig.loseReply("dispense", 5);
    await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "dispense", "all"));
    assert.equal(pump.moves.at(-5).from.toFixed(2), "0.05");
  });

  it("reports the position after a home that ran whole between two reads", async () => {
    const rig = new Rig("serial", { timeoutMs: 500 });
    const pump = rig.add("ESM1000UL", 1);
    await rig.do(pump, "home");
    await rig.do(pump, "aspirate", 8);
    pump.unit.collide();
    await rig.fails("COLLISION", rig.start(pump, "home"));
    pump.unit.startDelayMs = 200;
    // The read of the homing that follows the position is lost, and its retry comes after the home.
    let looks = -Infinity;
    rig.bus.traced.add(({ direction, command }) => {
      if (direction === "tx" && command === "home") looks = 0;
      if (direction === "tx" && command === "get-volume" && ++looks === 2) rig.loseRequest("get-home-status", 1);
    });
    const job = new Job();
    await rig.clock.run(pump.stroke({ name: "home" }, job));
    assert.equal(job.details.held, 0);
  });

  it("puts both speeds of a mix back after two deploys that could not", async () => {
    const rig = new Rig();
    const memory = new VolatileMemory();
    const first = rig.add("ESM1000UL", 1, { memory });
    await rig.do(first, "home");
    const job = new Job();
    rig.tracked(first, job, () => first.stroke({ name: "mix", value: { volume: 50, cycles: 1 } }, job, { speed: 50 }));
    await rig.clock.advance(500);
    rig.loseRequest("set-aspirate-speed", 3 + 6 + 3);
    await rig.clock.run(first.close());

    const second = rig.add("ESM1000UL", 1, { memory });
    rig.loseRequest("get-dispense-speed", 6);
    await rig.fails("TIMEOUT", rig.start(second, "aspirate", 10));
    await rig.clock.advance(10_000);
    await rig.clock.run(second.close());

    const third = rig.add("ESM1000UL", 1, { memory });
    await rig.do(third, "mix", { volume: 10, cycles: 1 });
    assert.deepEqual(third.moves[0].speeds, { aspirate: 500, dispense: 500 });
  });
});
