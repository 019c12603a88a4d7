import assert from "node:assert/strict";
import { createDevice } from "../../../lib/devices/create-device";
import { deployError, Job } from "../../../lib/devices/base/job";
import { VolatileMemory } from "../../../lib/devices/base/memory";
import { encodeSerial } from "../../../lib/protocol/frame";
import { Rig, WIRES } from "../../support/rig";

const STROKES = [
  ["aspirate", 1],
  ["aspirate", 400],
  ["dispense", 1],
  ["dispense", 300],
  ["dispense", "all"],
  ["leading-air-gap"],
  ["trailing-air-gap"],
  ["home"],
];

function damage(frame) {
  // A CAN controller drops a damaged frame.
  if (!Buffer.isBuffer(frame)) return { id: 0x1fffffff, data: frame.data };
  return Buffer.from(frame).fill(frame[4] ^ 1, 4, 5);
}

describe("a stroke", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    describe(`on ${wire}`, () => {
      let rig, pump, memory;
      beforeEach(async () => {
        rig = new Rig(kind);
        memory = new VolatileMemory();
        pump = rig.add("ESM1000UL", 1, { memory });
        await rig.do(pump, "home");
        await rig.do(pump, "aspirate", 500);
        pump.moves.length = rig.log.length = 0;
      });
      const reply = (ascii, can) => (kind === "can" ? can : encodeSerial({ wire: "ascii", address: 1, body: ascii }));
      const withSpeed = (speed, value = 100, job = new Job()) =>
        rig.tracked(pump, job, () => pump.stroke({ name: "aspirate", value }, job, { speed }));

      const FAULTS = {
        "nothing goes wrong": () => undefined,
        "its request is lost": (name) => rig.loseRequest(name),
        "its acknowledgement is lost": (name) => rig.loseReply(name),
        "its acknowledgement is corrupted": (name) => rig.tamper(name, (answer) => rig.deliver(answer().map(damage))),
        "its acknowledgement is late": (name) => rig.delayReply(name, 550),
        "the pump takes it in late": (name) =>
          rig.tamper(name, (answer) => rig.clock.after(500, () => rig.deliver(answer()))),
        "its request is lost, and then the acknowledgement": (name) => [rig.loseRequest(name), rig.loseReply(name)],
      };
      for (const [fault, inject] of Object.entries(FAULTS)) {
        it(`runs exactly once, and ends after the plunger has stopped, when ${fault}`, async () => {
          for (const [name, value] of STROKES) {
            if (name === "home" || name === "dispense") await rig.do(pump, "aspirate", 50);
            pump.moves.length = 0;
            inject(name);
            await rig.do(pump, name, value);
            assert.equal(pump.unit.isMoving, false);
            await rig.clock.advance(1000);
            assert.deepEqual(
              pump.moves.map(({ stroke }) => [stroke.name, stroke.value]),
              [[name, value]],
            );
          }
        });
      }

      it("is OUTCOME_UNKNOWN for a mix that nothing proves, and is not sent again", async () => {
        for (const lose of ["loseRequest", "loseReply"]) {
          rig.log.length = 0;
          rig[lose]("mix");
          await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "mix", { volume: 5, cycles: 1 }), /ends where it began/);
          assert.equal(rig.sent("mix").length, 1);
        }
      });

      it("succeeds for a mix that is seen moving, or acknowledged late", async () => {
        rig.loseReply("mix");
        await rig.do(pump, "mix", { volume: 200, cycles: 2 });
        rig.delayReply("mix", 400);
        await rig.do(pump, "mix", { volume: 5, cycles: 1 });
        assert.equal(pump.moves.length, 2);
      });

      it("finishes a mix whose last look at the status is held up by lost replies", async () => {
        const mixing = rig.start(pump, "mix", { volume: 100, cycles: 1 });
        await rig.clock.advance(100);
        rig.loseReply("get-status", 6);
        await rig.clock.run(mixing);
        assert.equal(pump.moves.length, 1);
      });

      it("gives CLOG also when a deploy cuts the liquid's delay short", async () => {
        const [probe, job] = [rig.add("SKtemp", 2), new Job()];
        rig.simulator.fill("clog");
        const stroke = pump.stroke({ name: "aspirate", value: 200 }, job, { probe, delayS: 5 });
        rig.clock.after(2000, () => job.cancel(deployError()));
        await rig.fails("CLOG", stroke);
      });

      it("does not end a mix while the pump reads idle between cycles", async () => {
        const mixing = rig.start(pump, "mix", { volume: 100, cycles: 3 });
        await rig.clock.advance(100);
        rig.script("get-status", [reply("d01", "0601A001#01")], 3);
        await rig.clock.run(mixing);
        assert.equal(pump.unit.isMoving, false);
      });

      it("promises no move when every request is lost", async () => {
        rig.loseRequest("aspirate", Infinity);
        await rig.fails("TIMEOUT", rig.start(pump, "aspirate", 10), /has not moved/);
      });

      it("is OUTCOME_UNKNOWN when the pump falls silent after it was sent", async () => {
        rig.tamper("aspirate", () => (pump.unit.offline = true));
        await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "aspirate", 10));
        assert.equal(rig.sent("aspirate").length, 1);
      });

      it("is OUTCOME_UNKNOWN when the pump accepts and does not move, or moves for ever", async () => {
        rig.script("aspirate", [reply("n01", "0601D101#01")]);
        await rig.fails("OUTCOME_UNKNOWN", rig.start(pump, "aspirate", 10), /from 500 to 500 µL/);
        const stroke = rig.start(pump, "aspirate", 100);
        await rig.clock.advance(50);
        rig.script("get-status", [reply("d00", "0601A001#00")], Infinity);
        await rig.fails("OUTCOME_UNKNOWN", stroke, /position does not change/);
      });

      it("is sent again after 00, not executed", async () => {
        rig.script("aspirate", [reply("n00", "0601D101#00")]);
        await rig.do(pump, "aspirate", 10);
        assert.equal(pump.moves.length, 1);
      });

      it("shows an unknown status by its number, and says whether the plunger may have moved", async () => {
        await rig.clock.advance(100);
        rig.script("get-status", [reply("d07", "0601A001#07")]);
        await rig.fails("DEVICE_ERROR", rig.start(pump, "aspirate", 10), /07/);
        const stroke = rig.start(pump, "aspirate", 100);
        await rig.clock.advance(50);
        rig.script("get-status", [reply("d09", "0601A001#09")]);
        await rig.fails("OUTCOME_UNKNOWN", stroke, /09/);
      });

      for (const [name, value] of [
        ["aspirate", 400],
        ["dispense", "all"],
        ["mix", { volume: 100, cycles: 2 }],
      ]) {
        it(`is never a success when the power goes during ${name}: OUTCOME_UNKNOWN, then NOT_HOMED`, async () => {
          const stroke = rig.start(pump, name, value);
          await rig.clock.advance(300);
          pump.unit.restart();
          await rig.fails("OUTCOME_UNKNOWN", stroke, /lost power/);
          await rig.fails("NOT_HOMED", rig.start(pump, "aspirate", 10));
          assert.equal(pump.moves.length, 1);
        });
      }

      it("is judged on its own while the pump still shows over-limit", async () => {
        await rig.fails("OVER_LIMIT", rig.start(pump, "aspirate", 600), /holds 500 µL and has room for 500 µL/);
        rig.loseRequest("aspirate");
        await rig.do(pump, "aspirate", 10);
        assert.equal(pump.moves.length, 1);
      });

      it("is OVER_LIMIT also when the refusal is lost", async () => {
        rig.loseReply("dispense");
        await rig.fails("OVER_LIMIT", rig.start(pump, "dispense", 600));
      });

      it("cancels those waiting behind it when it fails, and not those that come later", async () => {
        pump.unit.collide();
        const strokes = [100, 20, 30].map((volume) => rig.start(pump, "aspirate", volume));
        assert.deepEqual(await rig.outcomes(strokes), ["COLLISION", "CANCELLED", "CANCELLED"]);
        await rig.do(pump, "home");
        assert.deepEqual(
          pump.moves.map(({ stroke }) => stroke.name),
          ["aspirate", "home"],
        );
      });

      it("gives HOMING_FAILED when the pump does not find its origin", async () => {
        const homing = rig.start(pump, "home");
        await rig.clock.advance(100);
        rig.script("get-home-status", [reply("g02", "06014401#02")], Infinity);
        await rig.fails("HOMING_FAILED", homing);
      });

      it("is not ended early by a stale idle", async () => {
        rig.delayReply("get-status", 500);
        await rig.do(pump, "aspirate", 400);
        assert.equal(pump.unit.isMoving, false);
      });

      it("allows for a pump that reports a residue when empty", async () => {
        pump.unit.residualUl = 3.911;
        for (const [name, value] of STROKES) await rig.do(pump, name, value);
        assert.equal(pump.moves.length, STROKES.length);
      });

      describe("straight after another", () => {
        async function checksBeforeDispense() {
          rig.log.length = 0;
          await rig.do(pump, "dispense", 10);
          const commands = rig.log.map(({ command }) => command);
          return commands.slice(0, commands.indexOf("dispense"));
        }
        const ALL = ["get-status", "get-volume", "get-home-status"];

        it("asks only whether the pump is still homed", async () => {
          assert.deepEqual(await checksBeforeDispense(), ["get-home-status"]);
        });

        it("is not sent to a pump that has restarted in between", async () => {
          pump.unit.restart();
          await rig.fails("NOT_HOMED", rig.start(pump, "aspirate", 10));
          assert.deepEqual(rig.sent("aspirate"), []);
        });

        it("reads everything again after a pause, a write or a refusal", async () => {
          await rig.clock.advance(21);
          assert.deepEqual(await checksBeforeDispense(), ALL);
          await rig.do(pump, "set-backlash", 100);
          assert.deepEqual(await checksBeforeDispense(), ALL);
          await rig.fails("OVER_LIMIT", rig.start(pump, "aspirate", 900));
          assert.deepEqual((await checksBeforeDispense()).slice(-3), ALL);
        });
      });

      describe("with its own speed", () => {
        const speeds = () => pump.moves.map((move) => move.speeds.aspirate);

        it("puts the stored one back, after a success and after a refusal", async () => {
          assert.deepEqual(await rig.outcomes([withSpeed(50), withSpeed(60, 900)]), ["ok", "OVER_LIMIT"]);
          assert.deepEqual([speeds(), pump.unit.setting("aspirate-speed")], [[50], 500]);
        });

        it("succeeds with a warning if that fails, and does not let the speed into the next", async () => {
          const stroke = withSpeed(200);
          await rig.clock.advance(100);
          rig.loseRequest("set-aspirate-speed", 12);
          await rig.clock.run(stroke);
          assert.match(stroke.job.details.warning, /stored speed is not back/);
          await rig.do(pump, "aspirate", 10);
          assert.deepEqual(speeds(), [200, 500]);
        });

        it("is never saved, and does not undo a speed written meanwhile", async () => {
          await rig.outcomes([
            withSpeed(50),
            rig.start(pump, "save"),
            withSpeed(60),
            rig.start(pump, "set-aspirate-speed", 77),
          ]);
          assert.equal(pump.unit.setting("aspirate-speed"), 77);
          pump.unit.restart();
          assert.equal(pump.unit.setting("aspirate-speed"), 500);
        });

        it("is honest about a redeploy mid-stroke, and the next waits for the plunger and has the stored speed", async () => {
          const stroke = withSpeed(50);
          await rig.clock.advance(100);
          rig.loseRequest("set-aspirate-speed", 3);
          stroke.job.cancel(deployError());
          await rig.clock.run(pump.close());
          await rig.fails("OUTCOME_UNKNOWN", stroke, /deploy/);
          await rig.do(createDevice(pump.model, { name: "again", address: 1, bus: rig.bus, memory }), "aspirate", 10);
          assert.deepEqual(speeds(), [50, 500]);
          assert.ok(pump.moves[1].startedAt >= pump.moves[0].endsAt);
        });
      });
    });
  }
});
