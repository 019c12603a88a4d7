import assert from "node:assert/strict";
import { withRunMutant, type RunMutantName } from "../faults/runs/mutants";
import { simulateRun, simulateRuns } from "../faults/runs/scenario";

/** A mutant shows in a short list too, and sooner. */
const SHORT_LIST = 12;

describe("the fault simulation of worklist runs", function () {
  this.timeout(300_000);

  it("finds every well right in a run on each wire, one of them with kills alone", async () => {
    const total = await simulateRuns(3, (_, runs) => runs === 3, { wells: 32 });
    assert.deepEqual(total.violations, []);
    const { totals, events } = total.counts;
    assert.equal(totals["rows done"] + (totals["rows skipped"] ?? 0) + (totals["rows repeated on request"] ?? 0), 96);
    assert.equal(totals["runs with kills alone"], 1);
    for (const event of ["kill", "kill that loses writes"]) assert.ok(events[event] > 0, event);
  });

  it("replays a seed frame for frame", async () => {
    const [first, second] = [[], []];
    for (const lines of [first, second]) await simulateRun(2, { wells: 3, print: (line) => lines.push(line) });
    assert.ok(first.some((line) => line.includes("host writes")));
    assert.deepEqual(second, first);
  });

  const catches: [RunMutantName, RegExp, firstSeed?: number][] = [
    ["no-settling", /a kill needed a decision/, 4],
    ["interrupted-is-undone", /row is|lh\./],
    ["repeat-unasked", /a done row is wrong/],
    ["no-repeated-hand-off", /row is|lh\./],
    ["no-flush", /row is|lh\.|decision/],
    ["clog-ignored", /a done row is wrong|lh\./],
  ];
  for (const [mutant, rule, firstSeed = 1] of catches) {
    it(`catches the mutant ${mutant}`, async () => {
      const isCaught = ({ violations }) => violations.some((violation) => rule.test(violation.rule));
      const isDone = (sofar, runs) => isCaught(sofar) || runs === 100;
      const total = await withRunMutant(mutant, () => simulateRuns(firstSeed, isDone, { wells: SHORT_LIST }));
      assert.ok(isCaught(total), total.describe());
    });
  }
});
