import assert from "node:assert/strict";
import { soak } from "../soak/soak";
import { needsTool } from "../support/tools";

describe("a short soak", () => {
  it("keeps every promise in a real Node-RED through faults and each kind of redeploy", async function () {
    needsTool(this, "socat");
    this.timeout(240_000);
    const { tally } = await soak({ seconds: 24, redeploys: 6, seed: 1 });
    assert.deepEqual(tally.violations, []);
    assert.ok(tally.counts.outcomes.ok >= 10, tally.describe());
  });
});
