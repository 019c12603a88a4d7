import assert from "node:assert/strict";
import { createDevice } from "../../../lib/devices/create-device";
import { deployError } from "../../../lib/devices/base/job";
import { encodeSerial } from "../../../lib/protocol/frame";
import { Rig } from "../../support/rig";

const ACKNOWLEDGEMENTS = { aspirate: "n01", dispense: "p01", home: "G", "leading-air-gap": "M01" };

describe("a pump that starts some time after it has accepted", () => {
  let rig, pump;
  async function setUp(options?) {
    rig = new Rig("serial", options);
    pump = await rig.homedPump();
    await rig.do(pump, "aspirate", 40);
    pump.moves.length = rig.log.length = 0;
  }
  function startAfter(name, ms) {
    rig.tamper(name, (answer) => {
      rig.deliver([encodeSerial({ wire: "ascii", address: 1, body: ACKNOWLEDGEMENTS[name] })]);
      rig.clock.after(ms, answer);
    });
  }

  it("is not read in mid-travel after two positions that differ only by jitter", async () => {
    await setUp();
    startAfter("aspirate", 200);
    let reads = 0;
    const jitter = (answer) => {
      if (rig.sent("aspirate").length === 0) return rig.deliver(answer());
      pump.unit.residualUl = ++reads % 2 ? 0.01 : 0;
      // The third is held up until the plunger is half way.
      rig.clock.after(reads === 3 ? 190 : 0, () => rig.deliver(answer()));
    };
    rig.tamper("get-volume", jitter, 6);
    const stroke = rig.start(pump, "aspirate", 5);
    await rig.clock.run(stroke);
    assert.equal(Math.round(stroke.job.details.held * 10) / 10, 45);
  });

  it("is never read in mid-travel, wherever a short stroke falls between the looks", async () => {
    for (let ms = 0; ms <= 120; ms += 4) {
      await setUp();
      rig.latencyMs = 16;
      startAfter("aspirate", ms);
      const first = rig.start(pump, "aspirate", 12);
      await rig.clock.run(first);
      assert.equal(first.job.details.held, 52, `after ${ms} ms`);
      rig.loseRequest("aspirate");
      await rig.do(pump, "aspirate", 3);
      assert.equal(pump.moves.length, 2, `after ${ms} ms`);
    }
  });

  for (const [name, value] of [["aspirate", 10], ["dispense", "all"], ["home"], ["leading-air-gap"]]) {
    it(`finishes ${name} before the message leaves`, async () => {
      await setUp();
      startAfter(name, 240);
      await rig.do(pump, name, value);
      assert.deepEqual([pump.moves.length, pump.unit.isMoving], [1, false]);
    });
  }

  it("does not get an unacknowledged stroke twice on a bus with a short timeout", async () => {
    await setUp({ timeoutMs: 20 });
    rig.tamper("aspirate", (answer) => rig.clock.after(240, answer));
    await rig.do(pump, "aspirate", 10);
    await rig.clock.advance(1000);
    assert.equal(pump.moves.length, 1);
  });

  it("does not get a stroke twice that it also took in as late as can be", async () => {
    await setUp();
    pump.unit.startDelayMs = 240;
    const arrivesAt = rig.clock.now() + rig.bus.latestReplyMs;
    const inOrder = (answer) => rig.clock.after(arrivesAt - rig.clock.now(), () => rig.deliver(answer()));
    rig.tamper("aspirate", (answer) => rig.clock.after(arrivesAt - rig.clock.now(), answer));
    rig.tamper("get-status", inOrder, Infinity);
    await rig.do(pump, "aspirate", 10);
    assert.equal(rig.sent("aspirate").length, 1);
  });

  describe("and is interrupted before that", () => {
    let stroke;
    beforeEach(async () => {
      await setUp();
      startAfter("aspirate", 80);
      stroke = rig.start(pump, "aspirate", 400);
      await rig.clock.advance(30);
    });

    it("is restarted by a halt", async () => {
      await rig.clock.run(pump.stop(true));
      assert.equal(rig.sent("restart").length, 1);
    });

    const INTERRUPTIONS = {
      "a stop": () => pump.stop(false).then(() => pump),
      "a deploy": () => {
        stroke.job.cancel(deployError());
        return pump.close().then(() => createDevice(pump.model, { name: "again", address: 1, bus: rig.bus }));
      },
    };
    for (const [name, interrupt] of Object.entries(INTERRUPTIONS)) {
      it(`gets its next stroke after ${name} only once it is idle`, async () => {
        await rig.do(await rig.clock.run(interrupt()), "dispense", 10);
        assert.deepEqual([rig.sent("dispense").length, pump.moves.map(({ to }) => to)], [1, [440, 430]]);
      });
    }
  });
});
