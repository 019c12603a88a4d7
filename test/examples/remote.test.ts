import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { cleanupAfterEach } from "../support/tools";
import { postJson } from "./remote";
import { instrument, operate, readSample } from "./samples";

describe("the HTTP sample", function () {
  this.timeout(120_000);
  const later = cleanupAfterEach();

  it("answers a request that a deploy interrupts, and tells its resend how it ended", async () => {
    const flows = instrument(readSample("12 Dosing over HTTP"));
    const red = await startNodeRed({ flows });
    later(red.stop);
    const { strokes, waitFor } = operate(red, flows);
    const dose = (commandId: string, volume: number) => postJson(`${red.url}/lh/dose`, { commandId, volume });
    await postJson(`${red.url}/lh/home`, {});

    const interrupted = dose("a", 600);
    await waitFor("the stroke", () => strokes().includes("aspirate 600"));
    await red.deploy(flows);
    const { status, commandId, code, mayHaveMoved } = await interrupted;
    assert.deepEqual([status, commandId, code, mayHaveMoved], [502, "a", "OUTCOME_UNKNOWN", true]);

    const again = await dose("a", 600);
    assert.deepEqual([again.code, again.mayHaveMoved, again.first.delivered], ["DUPLICATE", true, 0]);
    assert.equal((await dose("b", 5)).code, "UNFINISHED");
    await postJson(`${red.url}/lh/home`, {});
    assert.equal((await dose("b", 5)).dispensed, 5);
  });
});
