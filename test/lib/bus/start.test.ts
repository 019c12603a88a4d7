import assert from "node:assert/strict";
import { Bus } from "../../../lib/bus/bus";
import { canMedium } from "../../../lib/bus/can-medium";
import { VirtualClock } from "../../support/virtual-clock";

describe("a bus in a process that has just started", () => {
  const cases = [
    ["waits out the replies to a process that was killed", { uptimeMs: 400, timeoutMs: 500 }, 1500],
    ["opens at once where none can still come", { uptimeMs: 700, timeoutMs: 200 }, 700],
    ["waits for 4 s at most", { uptimeMs: 0, timeoutMs: 10_000 }, 4000],
  ] as const;
  for (const [title, { uptimeMs, timeoutMs }, openedAt] of cases) {
    it(title, async () => {
      const clock = new VirtualClock();
      await clock.advance(uptimeMs);
      const open = async () => ({ send() {}, async close() {} });
      const options = { name: "bus", timeoutMs, retries: 0, clock, processStartedAt: 0 };
      const bus = new Bus({ name: "port", identity: () => undefined, open }, canMedium(1e6), options);
      await clock.run(bus.opened());
      assert.equal(clock.now(), openedAt);
    });
  }
});
