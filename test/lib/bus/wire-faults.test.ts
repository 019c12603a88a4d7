import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { send } from "../../support/bus-rig";
import { Rig, WIRES } from "../../support/rig";

describe("faults on the wire", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    describe(wire, () => {
      it("retries a read, and gives TIMEOUT naming the device when the tries are used up", async () => {
        const rig = new Rig(kind);
        const probe = rig.add("SKtemp");
        rig.loseRequest("get-window", 2);
        assert.equal(await rig.do(probe, "get-window"), 1);
        rig.loseRequest("get-level", 3);
        await rig.fails("TIMEOUT", rig.start(probe, "get-level"), /SKtemp@1 did not answer get-level/);
        assert.equal(rig.sent("get-level").length, 3);
      });

      for (const lateMs of [210, 400, 600]) {
        it(`hands no later request a reply that comes after ${lateMs} ms`, async () => {
          const rig = new Rig(kind, { retries: 0 });
          const probe = rig.add("SKtemp");
          rig.delayReply("get-window", lateMs);
          await rig.fails("TIMEOUT", rig.start(probe, "get-window"));
          probe.unit.store("window", 5);
          rig.latencyMs = 190;
          for (let reads = 0; reads < 4; reads++) assert.equal(await rig.do(probe, "get-window"), 5);
        });
      }

      it("hands no later request the second reply that a retry draws", async () => {
        const rig = new Rig(kind);
        const probe = rig.add("SKtemp");
        rig.delayReply("get-window", 250);
        rig.delayReply("get-window", 150);
        assert.equal(await rig.do(probe, "get-window"), 1);
        probe.unit.store("window", 5);
        rig.latencyMs = 190;
        assert.equal(await rig.do(probe, "get-window"), 5);
      });

      it("goes on with other kinds of request while a reply is owed", async () => {
        const rig = new Rig(kind, { retries: 0 });
        const probe = rig.add("SKtemp");
        rig.loseReply("get-window");
        await rig.fails("TIMEOUT", rig.start(probe, "get-window"));
        const failedAt = rig.clock.now();
        await rig.do(probe, "get-level");
        assert.equal(rig.clock.now() - failedAt, rig.latencyMs);
      });

      it("keeps the others on time beside a dead device, fails its reads fast, and resumes it", async () => {
        const rig = new Rig(kind);
        const [live, dead] = [rig.add("SKtemp", 1), rig.add("SKtemp", 2)];
        dead.unit.offline = true;
        const waits = { live: [], dead: [] };
        const poll = async (seconds) => {
          waits.live = [];
          waits.dead = [];
          for (let tick = 0; tick < 20 * seconds; tick++) {
            const askedAt = rig.clock.now();
            rig.start(live, "get-pressure").then(() => waits.live.push(rig.clock.now() - askedAt));
            rig
              .start(dead, "get-pressure")
              .catch(({ code }) => code === "TIMEOUT" && waits.dead.push(rig.clock.now() - askedAt));
            await rig.clock.advance(50);
          }
        };
        await poll(5);
        assert.ok(waits.live.length >= 98, `${waits.live.length} of the first 100 readings`);
        await poll(5);
        assert.ok(waits.live.filter((ms) => ms <= 50).length >= 95);
        assert.ok(waits.dead.filter((ms) => ms === 0).length >= 75);

        dead.unit.offline = false;
        await poll(4);
        assert.equal(typeof (await rig.do(dead, "get-pressure")), "number");
      });

      it("tries a stroke and a write although the device is thought dead", async () => {
        const rig = new Rig(kind);
        const pump = await rig.homedPump();
        pump.unit.offline = true;
        await rig.outcomes([1, 2, 3].map(() => rig.start(pump, "get-status")));
        pump.unit.offline = false;
        await rig.fails("TIMEOUT", rig.start(pump, "get-status"), /stopped answering/);
        assert.deepEqual(await rig.outcomes([rig.start(pump, "aspirate", 10), rig.start(pump, "set-backlash", 1)]), [
          "ok",
          "ok",
        ]);
      });

      it("drops the writes that pile up behind a dead device, but still tries to turn a heater off", async () => {
        const rig = new Rig(kind);
        const [pump, probe] = [await rig.homedPump(), rig.add("SKtemp", 2)];
        pump.unit.offline = probe.unit.offline = true;
        const writes = Array.from({ length: 100 }, () => [
          rig.start(probe, "set-target", 30),
          rig.start(pump, "set-backlash", 1),
        ]);
        const outcomes = await rig.outcomes(writes.flat());
        outcomes.push(...(await rig.outcomes([rig.start(probe, "set-heater", false)])));
        assert.deepEqual(new Set(outcomes), new Set(["TIMEOUT"]));
        assert.deepEqual(
          ["set-target", "set-backlash", "set-heater"].map((name) => rig.sent(name).length),
          // CAN takes no more writes once it is known to be silent, and a silent pump is read before a write.
          kind === "can" ? [1, 1, 3] : [6, 3, 3],
        );
      });

      it(`has one request in flight ${kind === "can" ? "for each device" : "on the line"}`, async () => {
        const rig = new Rig(kind);
        const probes = [1, 2, 3].map((address) => rig.add("SKtemp", address));
        await rig.outcomes(
          probes.flatMap((probe) => ["get-pressure", "get-level", "get-window"].map((name) => rig.start(probe, name))),
        );
        const slots = rig.log.map(({ at, device }) => `${at} ${kind === "can" ? device : ""}`);
        assert.equal(new Set(slots).size, 9);
        assert.equal(rig.clock.now(), (kind === "can" ? 3 : 9) * rig.latencyMs);
      });

      it("keeps strokes on one pump in order, while reads and other pumps go on", async () => {
        const rig = new Rig(kind);
        const [first, second] = [await rig.homedPump(1), await rig.homedPump(2)];
        const strokes = [500, 30, 20].map((volume) => rig.start(first, "aspirate", volume));
        await rig.clock.advance(100);
        assert.equal(await rig.do(first, "get-status"), "moving");
        await rig.do(second, "aspirate", 10);
        assert.equal(first.moves.length, 1);
        await rig.outcomes(strokes);
        assert.deepEqual(
          first.moves.map(({ stroke }) => stroke.value),
          [500, 30, 20],
        );
      });

      it("does not send a read that was cancelled while it waited", async () => {
        const rig = new Rig(kind);
        const probe = rig.add("SKtemp");
        const reads = [rig.start(probe, "get-level"), rig.start(probe, "get-window", undefined, new Job())];
        await rig.clock.advance(1);
        reads[1].job.cancel(Object.assign(new Error(), { code: "CANCELLED" }));
        assert.deepEqual(await rig.outcomes(reads), ["ok", "CANCELLED"]);
        assert.deepEqual(rig.sent("get-window"), []);
      });
    });
  }

  describe("RS-485 alone", () => {
    const DEVICES = [
      ["SKtemp", "get-level-sensitivity", 14],
      ["temp-meter", "get-i", 120],
      ["pid-board", "get-target", 25],
    ];
    const DELIVERIES = {
      "byte by byte": (rig, bytes) => bytes.forEach((byte, index) => rig.deliver([Buffer.of(byte)], 1 + index)),
      "in 16 ms batches": (rig, bytes) =>
        [0, 1, 2, 3].forEach((batch) => rig.deliver([bytes.subarray(5 * batch, 5 * batch + 5)], 16 * (batch + 1))),
      "behind stray 00 and FF bytes": (rig, bytes) => rig.deliver([Buffer.concat([Buffer.of(0, 255, 0), bytes])]),
      "joined to another": (rig, bytes) =>
        rig.deliver([Buffer.concat([Buffer.from(">01d0136DE\r\n"), bytes, Buffer.from(">01G6158\r\n")])]),
    };
    for (const [how, deliver] of Object.entries(DELIVERIES)) {
      it(`reads a reply that comes ${how}`, async () => {
        for (const [model, command, expected] of DEVICES) {
          const rig = new Rig("serial", { retries: 0 });
          rig.tamper(command, (answer) => deliver(rig, answer()[0]));
          assert.equal(await rig.do(rig.add(model), command), expected);
        }
      });
    }

    it("gives BAD_REPLY for a damaged reply and for endless garbage", async () => {
      const rig = new Rig();
      rig.script("get-pressure", [">01X043000190BB"], 3);
      await rig.fails("BAD_REPLY", rig.start(rig.add("SKtemp"), "get-pressure"));
      const meter = rig.add("temp-meter", 2);
      meter.unit.offline = true;
      for (let ms = 0; ms < 5000; ms++) rig.deliver([Buffer.alloc(11, 0x55)], ms);
      await rig.fails("BAD_REPLY", rig.start(meter, "get-p"));
      assert.ok(rig.clock.now() < 4000);
    });

    it("asks only briefly after a dead device, and still resumes one that answers slowly", async () => {
      for (const [model, command] of DEVICES) {
        const rig = new Rig();
        const device = rig.add(model);
        device.unit.offline = true;
        await rig.outcomes([rig.start(device, command), rig.start(device, command)]);
        await rig.clock.advance(3500);
        device.unit.offline = false;
        rig.latencyMs = 150;
        assert.deepEqual(await rig.outcomes([rig.start(device, command)]), ["TIMEOUT"]);
        await rig.clock.advance(100);
        assert.deepEqual(await rig.outcomes([rig.start(device, command)]), ["ok"]);
      }
    });

    it("does not take one register's late reply for another's", async () => {
      const rig = new Rig("serial", { retries: 0 });
      const meter = rig.add("temp-meter");
      rig.delayReply("get-p", 300);
      rig.delayReply("get-i", 150);
      assert.deepEqual(await rig.outcomes([rig.start(meter, "get-p")]), ["TIMEOUT"]);
      assert.equal(await rig.do(meter, "get-i"), 120);
    });

    const COPIED = [
      ["ESM1000UL", "restart"],
      ["SKtemp", "restart"],
      ["pid-board", "set-p", 5],
      ["pid-board", "set-target", 30],
      ["pid-board", "set-address", 9],
    ];
    for (const echo of ["auto", "on"]) {
      for (const [model, command, value] of COPIED) {
        it(`with echo ${echo}, takes the ${model}'s answer to ${command}, but not a bare echo`, async () => {
          for (const offline of [false, true]) {
            const rig = new Rig("serial", { echo });
            rig.echoes = true;
            const device = rig.add(model);
            device.unit.offline = offline;
            assert.deepEqual(await rig.outcomes([rig.start(device, command, value)]), [offline ? "TIMEOUT" : "ok"]);
          }
        });
      }
    }

    it("does not take an echo for the acknowledgement of home", async () => {
      const rig = new Rig();
      rig.echoes = true;
      const pump = rig.add("ESM1000UL");
      rig.loseRequest("home");
      await rig.do(pump, "home");
      assert.deepEqual([rig.sent("home").length, pump.moves.length], [2, 1]);
    });

    it("checks for an echo again when a gateway's connection is replaced before the write", async () => {
      const rig = new Rig("serial", { failsSilently: true, timeoutMs: 1000 });
      const board = rig.add("pid-board");
      board.unit.offline = true;
      rig.bus.stateChanged.add(() => (rig.echoes = rig.opens > 1));
      await rig.fails("TIMEOUT", rig.start(board, "set-p", 5));
      assert.ok(rig.opens > 1);
    });

    it("does not trust a copy because the check's own echo was lost", async () => {
      const rig = new Rig();
      const board = rig.add("pid-board");
      board.unit.offline = true;
      rig.clock.after(50, () => (rig.echoes = true));
      await rig.fails("TIMEOUT", rig.start(board, "set-p", 5));
    });

    it("takes a single copy for the answer once the adapter is known not to echo", async () => {
      const rig = new Rig();
      const board = rig.add("pid-board");
      await rig.do(board, "set-p", 1);
      await rig.do(board, "set-p", 2);
      assert.deepEqual(
        rig.log.map(({ command }) => command),
        ["get-address", "set-p", "get-p", "set-p", "get-p"],
      );
    });

    for (const [baudRate, silenceMs] of [
      [9600, 3.645],
      [115200, 1.75],
    ]) {
      it(`keeps RTU's silence at ${baudRate} baud, also next to ASCII frames`, async () => {
        const rig = new Rig("serial", { baudRate });
        const [meter, probe] = [rig.add("temp-meter", 1), rig.add("SKtemp", 2)];
        await rig.outcomes(
          [meter, meter, meter].map((each) => rig.start(each, "get-p")).concat(rig.start(probe, "get-level")),
        );
        const gaps = rig.log.slice(1).map(({ at }, index) => at - rig.log[index].at - rig.latencyMs);
        assert.ok(gaps.length === 3 && gaps.every((gap) => gap >= silenceMs), gaps.join());
      });
    }
  });

  describe("CAN alone", () => {
    it("ignores other traffic, and the probe's stream", async () => {
      const rig = new Rig("can", { retries: 0 });
      const [pump, probe] = [await rig.homedPump(), rig.add("SKtemp")];
      await rig.do(probe, "set-level-streaming", true);
      const others = [
        "1FFFFFFF#01",
        "0603A001#00",
        "0601A002#00",
        "1201A001#00",
        "0600A001#",
        "00001000#0101",
        "06014301#",
      ];
      for (let ms = 0; ms < 500; ms += 3) rig.deliver(others, ms);
      await rig.do(pump, "aspirate", 100);
      assert.equal(await rig.do(probe, "get-level"), "idle");
      assert.equal(pump.moves.length, 1);
    });

    it("has one request in flight for a device also when two endpoints address it", async () => {
      const rig = new Rig("can");
      const [old, again] = [rig.add("SKtemp"), rig.add("SKtemp")];
      await rig.outcomes([send(old, "get-level"), send(again, "get-window")]);
      assert.deepEqual(
        rig.log.map(({ at }) => at),
        [0, rig.latencyMs],
      );
    });

    const TABLE = { table: 2, direction: "dispense", points: [{ volume: 10, correction: -0.25 }] };

    it("writes a long value to a pump that acknowledges each frame, one frame at a time", async () => {
      const rig = new Rig("can");
      const pump = await rig.homedPump();
      rig.tamper("set-calibration", (answer) => answer() && rig.deliver(["0601C201#"], 30), 12);
      await rig.do(pump, "set-calibration", TABLE);
      const fromWrite = rig.log.slice(rig.log.findIndex(({ command }) => command === "set-calibration"));
      assert.deepEqual(
        fromWrite.map(({ at }) => Math.round(at - fromWrite[0].at)),
        [...Array(13).keys()].map((index) => 30 * index),
      );
    });

    it("reads a long value back, and fails if the pump holds something else", async () => {
      const rig = new Rig("can");
      const pump = rig.add("ESM1000UL");
      rig.script("set-calibration", ["0601C201#"], Infinity);
      await rig.fails("DEVICE_ERROR", rig.start(pump, "set-calibration", TABLE), /not what was written/);
    });
  });
});
