import assert from "node:assert/strict";
import { rigWith, send, throughAdapter } from "../../support/bus-rig";
import { WIRES } from "../../support/rig";

/** One device that hears nothing for 25 ms after each of its replies. */
function deafRig(kind, gapMs) {
  let repliedAt = -Infinity;
  const rig = rigWith(
    kind,
    { gapMs },
    throughAdapter((link) => ({ send: (data) => rig.clock.now() - repliedAt >= 25 && link.send(data) })),
  );
  rig.bus.traced.add(({ direction }) => direction === "rx" && (repliedAt = rig.clock.now()));
  return rig;
}

const times = (rig) => rig.log.map(({ at }) => at);

describe("the gap after a reply", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    it(`${wire}: lets a pump that is deaf after each reply dose, which it never does without`, async () => {
      const without = deafRig(kind, 0);
      const stuck = without.add("ESM1000UL");
      assert.notDeepEqual(await without.outcomes([without.start(stuck, "home")]), ["ok"]);

      const rig = deafRig(kind, 25);
      const pump = await rig.homedPump();
      await rig.do(pump, "aspirate", 100);
      assert.deepEqual([pump.moves.length, rig.sent("aspirate").length], [1, 1]);
    });

    it(`${wire}: holds back only the device that replied, also for a stop and for another station`, async () => {
      const rig = rigWith(kind, { gapMs: 30 });
      const [one, same, other] = [rig.add("ESM1000UL", 1), rig.add("ESM1000UL", 1), rig.add("ESM1000UL", 2)];
      await rig.clock.run(send(one, "get-status"));
      await rig.outcomes([send(same, "get-volume", undefined, { priority: "stop" }), send(other, "get-status")]);
      assert.deepEqual(
        rig.log.map(({ at, device }) => `${device} ${at}`),
        ["ESM1000UL@1 0", "ESM1000UL@2 2", "ESM1000UL@1 32"],
      );
    });

    it(`${wire}: follows a late reply too`, async () => {
      const rig = rigWith(kind, { gapMs: 30, retries: 0 });
      const pump = rig.add("ESM1000UL");
      rig.delayReply("get-status", 300);
      await rig.fails("TIMEOUT", send(pump, "get-status"));
      await rig.clock.run(send(pump, "get-status"));
      assert.deepEqual(times(rig), [0, 330]);
    });

    it(`${wire}: leaves no timer when the bus closes during it`, async () => {
      const rig = rigWith(kind, { gapMs: 5000 });
      const pump = rig.add("ESM1000UL");
      await rig.clock.run(send(pump, "get-status"));
      const waiting = send(pump, "get-status");
      await rig.clock.run(rig.bus.close());
      await rig.fails("CANCELLED", waiting);
      assert.equal(rig.clock.pendingTimers, 0);
    });
  }

  it("RS-485: follows a reply so late that nothing expects it", async () => {
    const rig = rigWith("serial", { gapMs: 30, retries: 0 });
    const pump = rig.add("ESM1000UL");
    rig.delayReply("get-status", 1000);
    await rig.fails("TIMEOUT", send(pump, "get-status"));
    await rig.clock.advance(1001 - rig.clock.now());
    await rig.clock.run(send(pump, "get-status"));
    assert.deepEqual(times(rig), [0, 1030]);
  });

  it("CAN: is kept between the acknowledged frames of a long write", async () => {
    const rig = rigWith("can", { gapMs: 25 });
    const pump = rig.add("ESM1000UL");
    rig.tamper("set-calibration", (answer) => answer() && rig.deliver(["0601C201#"], 5), 12);
    await rig.do(pump, "set-calibration", { table: 2, direction: "dispense", points: [{ volume: 10, correction: 1 }] });
    const sentAt = rig.log.filter(({ command }) => command === "set-calibration").map(({ at }) => at);
    assert.deepEqual(
      sentAt.slice(1).map((at, index) => at - sentAt[index]),
      Array(11).fill(30),
    );
  });

  it("CAN: is not renewed by a probe's stream, which would hold it back for ever", async () => {
    const rig = rigWith("can", { gapMs: 30 });
    const probe = rig.add("SKtemp");
    for (let ms = 0; ms < 200; ms += 10) rig.deliver(["12018601#0001"], ms);
    await rig.outcomes([send(probe, "get-level"), send(probe, "get-level")]);
    assert.deepEqual(times(rig), [0, 32]);
  });
});
