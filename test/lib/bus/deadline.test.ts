import assert from "node:assert/strict";
import { Deadline } from "../../../lib/bus/deadline";
import { VirtualClock } from "../../support/virtual-clock";

describe("a deadline", () => {
  let clock, deadline, fired;
  const note = (name) => () => fired.push([name, clock.now()]);
  beforeEach(() => {
    clock = new VirtualClock();
    deadline = new Deadline(clock);
    fired = [];
  });

  for (const at of [50, 100, 250]) {
    it(`fires once, at ${at} ms, when it is moved there from 100 ms`, async () => {
      deadline.set(100, note("old"));
      await clock.advance(10);
      deadline.set(at, note("new"));
      await clock.advance(1000);
      assert.deepEqual(fired, [["new", at]]);
    });
  }

  it("does not fire once cleared, and can be set again, also from its own callback", async () => {
    deadline.set(100, note("cleared"));
    deadline.clear();
    await clock.advance(150);
    deadline.set(200, () => deadline.set(300, note("again")));
    await clock.advance(1000);
    assert.deepEqual(fired, [["again", 300]]);
  });

  it("leaves no timer once disposed of", () => {
    deadline.set(100, note("never"));
    deadline.dispose();
    assert.equal(clock.pendingTimers, 0);
  });
});
