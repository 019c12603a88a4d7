import assert from "node:assert/strict";
import { CommandIds, MAX_COMMAND_IDS, REMEMBER_MS } from "../../../lib/journal/command-ids";
import { LhError } from "../../../lib/errors";
import { Journal } from "../../../lib/journal/journal";
import { MemoryDisk } from "../../support/memory-disk";
import { VirtualClock } from "../../support/virtual-clock";

describe("command ids", () => {
  let clock, ids;
  beforeEach(() => {
    clock = new VirtualClock();
    ids = new CommandIds(new Journal(new MemoryDisk(), { clock, warn: assert.fail }));
  });
  const run = (key, message, code?) =>
    ids
      .once(key, message, () => (code ? Promise.reject(new LhError(code, "")) : Promise.resolve("ran")))
      .catch((error) => error.code);

  it("are remembered for an hour", async () => {
    await run("a", 1);
    await clock.advance(REMEMBER_MS - 1);
    assert.equal(await run("a", 2), "DUPLICATE");
    await clock.advance(1);
    assert.equal(await run("a", 2), "ran");
  });

  it("are forgotten only where the stroke provably did not run", async () => {
    await run("refused", 1, "OVER_LIMIT");
    await run("unknown", 1, "OUTCOME_UNKNOWN");
    await run("looped", 1);
    await run("looped", 1, "OVER_LIMIT");
    assert.deepEqual(
      [await run("refused", 2), await run("unknown", 2), await run("looped", 2)],
      ["ran", "DUPLICATE", "DUPLICATE"],
    );
  });

  it("refuse a new one at their limit rather than forget an old one", async () => {
    for (let id = 0; id < MAX_COMMAND_IDS; id++) void run(String(id), 1);
    assert.deepEqual([await run("new", 1), await run("0", 2)], ["QUEUE_FULL", "DUPLICATE"]);
  });
});
