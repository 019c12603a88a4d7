import assert from "node:assert/strict";
import { Backlog, BACKLOG_LIMIT } from "../../../lib/links/backlog";
import { until } from "../../../scripts/harness/system";

function driver(room: number) {
  const state = { room, wire: "", reports: [] as unknown[] };
  const backlog = new Backlog<string>({
    write(text) {
      if (text === "!") throw "broken";
      const taken = text.slice(0, state.room);
      state.wire += taken;
      state.room -= taken.length;
      return text.slice(taken.length) || undefined;
    },
    failed: (error) => state.reports.push(error),
    stalled: () => state.reports.push("stalled"),
  });
  return { state, backlog };
}

describe("a write backlog", () => {
  it("writes at once where there is room, and the rest later in order", async () => {
    const { state, backlog } = driver(4);
    for (const text of ["abc", "def"]) backlog.send(text);
    assert.equal(state.wire, "abcd");
    state.room = 100;
    backlog.send("ghi");
    await until("the rest", () => state.wire.length === 9);
    assert.deepEqual([state.wire, state.reports], ["abcdefghi", []]);
  });

  const endings = {
    "was dropped": async (backlog) => backlog.drop(),
    "grew past its limit": async (backlog, state) => {
      for (let count = 0; count < BACKLOG_LIMIT; count++) backlog.send("more");
      assert.deepEqual(state.reports, ["stalled"]);
    },
    "waited too long": (_, state) => until("the stall", () => state.reports.includes("stalled")),
  };
  for (const [ending, end] of Object.entries(endings)) {
    it(`never writes what ${ending}`, async () => {
      const { state, backlog } = driver(0);
      backlog.send("stroke");
      await end(backlog, state);
      state.room = 100;
      backlog.resume();
      assert.equal(state.wire, "");
    });
  }

  it("reports a failed write", () => {
    const { state, backlog } = driver(9);
    backlog.send("!");
    assert.deepEqual(state.reports, ["broken"]);
  });
});
