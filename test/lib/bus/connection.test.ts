import assert from "node:assert/strict";
import { Rig, WIRES } from "../../support/rig";

describe("faults on the link", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    it(`${wire}: a request at deploy waits for the first connection attempt`, async () => {
      const rig = new Rig(kind);
      assert.equal(rig.bus.state.is, "connecting");
      assert.equal(await rig.do(rig.add("SKtemp"), "get-level"), "idle");
    });

    it(`${wire}: unplugging fails waiting work at once, sends nothing stale later, and is over within 3 s`, async () => {
      const rig = new Rig(kind);
      const [pump, probe] = [await rig.homedPump(), rig.add("SKtemp", 2)];
      const strokes = [rig.start(pump, "aspirate", 500), rig.start(pump, "aspirate", 10)];
      await rig.clock.advance(100);
      const others = [rig.start(probe, "get-level"), rig.start(probe, "set-heater", false)];
      rig.unplug();
      assert.deepEqual(await rig.outcomes([...strokes, ...others]), [
        "OUTCOME_UNKNOWN",
        "CANCELLED",
        "NOT_CONNECTED",
        "NOT_CONNECTED",
      ]);
      assert.ok(rig.clock.now() < 500);

      await rig.clock.advance(60_000);
      rig.log.length = 0;
      rig.plugged = true;
      await rig.clock.advance(2001);
      assert.deepEqual([rig.bus.state.is, rig.sent()], ["open", []]);
      await rig.do(pump, "aspirate", 20);
      assert.deepEqual(
        pump.moves.map(({ stroke }) => stroke.value),
        [500, 20],
      );
    });

    it(`${wire}: a stroke that waited out a late reply while the link went and came back is not sent`, async () => {
      const rig = new Rig(kind);
      const pump = await rig.homedPump();
      rig.loseReply("aspirate");
      await rig.do(pump, "aspirate", 10);
      const stale = rig.start(pump, "aspirate", 20);
      await rig.clock.advance(1);
      rig.unplug();
      rig.plugged = true;
      await rig.fails("NOT_CONNECTED", stale);
      assert.equal(pump.moves.length, 1);
    });

    it(`${wire}: a gateway that goes silent without closing gets a new connection`, async () => {
      const rig = new Rig(kind, { failsSilently: true });
      const pump = rig.add("ESM1000UL");
      await rig.do(pump, "get-status");
      rig.tamper("get-status", (answer) => rig.opens > 1 && rig.deliver(answer()), Infinity);
      while (rig.clock.now() < 5000 && (await rig.outcomes([rig.start(pump, "get-status")]))[0] !== "ok") {
        await rig.clock.advance(100);
      }
      assert.equal(rig.opens, 2);
      assert.ok(rig.clock.now() < 5000);
    });
  }

  it("retries a missing port with back-off, and reports each cause once", async () => {
    const rig = new Rig();
    await rig.clock.advance(1);
    const hints = [];
    rig.bus.stateChanged.add((state) => hints.push(state.hint));
    rig.unplug();
    await rig.clock.advance(20_000);
    assert.deepEqual(hints, ["unplugged: replug", "no port: check path"]);
    assert.equal(rig.opens, 1 + 3 + 9);
  });

  it("leaves no timer and no open promise when it closes mid-command", async () => {
    const rig = new Rig();
    const [pump, probe] = [await rig.homedPump(), rig.add("SKtemp", 2)];
    probe.unit.offline = true;
    const work = [rig.start(pump, "aspirate", 500), rig.start(pump, "aspirate", 1), rig.start(probe, "get-level")];
    await rig.clock.advance(700);
    work.push(rig.start(probe, "get-window"));
    await rig.clock.run(rig.bus.close());
    assert.deepEqual(await rig.outcomes(work), ["OUTCOME_UNKNOWN", "CANCELLED", "TIMEOUT", "CANCELLED"]);
    await rig.clock.advance(rig.latencyMs);
    assert.equal(rig.clock.pendingTimers, 0);
  });
});
