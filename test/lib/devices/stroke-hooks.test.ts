import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { VolatileMemory } from "../../../lib/devices/base/memory";
import { createDevice } from "../../../lib/devices/create-device";
import { Rig } from "../../support/rig";

describe("a pump's checks and hooks", () => {
  let rig, pump;
  beforeEach(async () => {
    rig = new Rig();
    pump = await rig.homedPump();
  });
  const aspirate = (value, options?, job = new Job()) =>
    rig.tracked(pump, job, () => pump.stroke({ name: "aspirate", value }, job, options));
  const expire = (job) => void (job.expiresAt = Date.now() - 1);

  it("refuse a fraction, a bad speed and what is no stroke, and send nothing", async () => {
    const works = [aspirate(10.6), aspirate(10, { speed: 0 }), aspirate(10, { speed: 1.5 }), aspirate(NaN)];
    works.push(pump.stroke({ name: "save" }, new Job()), pump.stroke({ name: "dispense", value: 0 }, new Job()));
    assert.deepEqual(new Set(await rig.outcomes(works)), new Set(["INVALID_INPUT"]));
    assert.deepEqual(rig.sent(), []);
  });

  it("refuse a stroke and a reservation once the pump is closed", async () => {
    await rig.clock.run(pump.close());
    const works = [pump.stroke({ name: "home" }, new Job()), pump.reserve(new Job(), 1)];
    assert.deepEqual([await rig.outcomes(works), rig.sent()], [["CANCELLED", "CANCELLED"], []]);
  });

  it("point to the transfer node for too large an aspirate, and for aspirates that pile up", async () => {
    await rig.fails("INVALID_INPUT", aspirate(2500), /transfer node/);
    const [, second] = [aspirate(600), aspirate(600), aspirate(600)];
    await rig.fails("OVER_LIMIT", second, /transfer node/);
    await rig.fails("OVER_LIMIT", aspirate(600), /ask for less\.$/);
  });

  it("send no stroke or write that expires while it waits, in beforeSend, or before a resend", async () => {
    const works = [aspirate(5), rig.start(pump, "set-backlash", 1), aspirate(6)];
    for (const { job } of works.slice(1)) expire(job);
    assert.deepEqual(await rig.outcomes(works), ["ok", "EXPIRED", "EXPIRED"]);
    const [first, second] = [new Job(), new Job()];
    await rig.fails("EXPIRED", aspirate(7, { beforeSend: () => expire(first) }, first));
    rig.tamper("aspirate", () => expire(second));
    await rig.fails("EXPIRED", aspirate(8, {}, second));
    assert.deepEqual([pump.moves.length, rig.sent("set-backlash")], [1, []]);
  });

  it("call each hook once and in order, however often the stroke is sent", async () => {
    const calls = [];
    const hooks = (who) => ({
      beforeSend: ({ before }) => void calls.push(`${who} from ${before.held}, ${rig.sent("aspirate").length} sent`),
      onEnd: ({ after, plungerFinished }) => calls.push(`${who} to ${after.held} ${plungerFinished}`),
    });
    pump.strokeObserver = (_, { name }) => ({ ...hooks("all"), atTurn: async () => void calls.push(name) });
    rig.loseRequest("aspirate");
    await rig.clock.run(aspirate(10, hooks("own")));
    assert.deepEqual(calls, [
      "aspirate",
      "own from 0, 0 sent",
      "all from 0, 0 sent",
      "own to 10 true",
      "all to 10 true",
    ]);
  });

  it("send nothing when beforeSend rejects, and tell the observer of each stroke that was not sent", async () => {
    const calls = [];
    pump.strokeObserver = () => ({ onEnd: () => calls.push("end"), onNotSent: ({ code }) => calls.push(code) });
    const beforeSend = () => Promise.reject(Object.assign(new Error("The disk is full."), { code: "ENOSPC" }));
    await rig.outcomes([aspirate(10, { beforeSend }), aspirate(10)]);
    assert.deepEqual([calls.sort(), rig.sent("aspirate")], [["CANCELLED", "ENOSPC"], []]);
  });

  it("say that the plunger finished under a clog, and not after a short stroke", async () => {
    const ends = [];
    const onEnd = ({ plungerFinished, error, after }) => ends.push([plungerFinished, error.code, after.held]);
    rig.simulator.fill("clog");
    await rig.outcomes([aspirate(200, { probe: rig.add("SKtemp", 2), onEnd })]);
    pump.unit.misbehaviours.push({ travelShare: 0.5 });
    await rig.outcomes([aspirate(200, { onEnd })]);
    assert.deepEqual(ends, [
      [true, "CLOG", 200],
      [false, "OUTCOME_UNKNOWN", 300],
    ]);
  });

  const MIX = { name: "mix", value: { volume: 100, cycles: 1 } };
  const SETTLEMENTS = {
    "is still moving": ["finished", () => undefined],
    "starts late": ["finished", () => (pump.unit.startDelayMs = 240)],
    "never arrived": ["not-started", () => rig.loseRequest("aspirate")],
    "stopped short": ["unknown", () => pump.unit.misbehaviours.push({ travelShare: 0.6 })],
    collided: ["unknown", () => pump.unit.collide()],
    "lost power": ["unknown", () => rig.clock.after(100, () => pump.unit.restart())],
    "is a mix that was never seen": ["unknown", () => rig.loseRequest("mix"), MIX],
  };
  for (const [what, [expected, arrange, stroke = { name: "aspirate", value: 400 }]] of Object.entries(SETTLEMENTS)) {
    it(`settle an interrupted stroke that ${what} as ${expected}, and move nothing`, async () => {
      const before = await rig.clock.run(pump.readIdleState(new Job()));
      arrange();
      await rig.outcomes([pump.endpoint.send(pump.commands[stroke.name], stroke.value)]);
      const { is } = await rig.clock.run(pump.settleInterrupted({ stroke, before }, new Job()));
      assert.deepEqual([is, rig.sent(stroke.name).length, pump.unit.isMoving], [expected, 1, false]);
    });
  }

  it("settle as unknown a stroke that was sent to a pump of another size", async () => {
    const before = { ...(await rig.clock.run(pump.readIdleState(new Job()))), free: 5000 };
    const intent = { stroke: { name: "aspirate", value: 10 }, before };
    assert.equal((await rig.clock.run(pump.settleInterrupted(intent, new Job()))).is, "unknown");
  });

  it("put back, once the plunger rests, a speed that a dead process left", async () => {
    const memory = new VolatileMemory();
    const dying = rig.add("ESM1000UL", 2, { memory });
    await rig.do(dying, "home");
    dying.stroke({ name: "aspirate", value: 100 }, new Job(), { speed: 50 }).catch(() => undefined);
    await rig.clock.advance(500);
    // Nothing that it asks from here on is sent or answered.
    dying.endpoint.send = () => new Promise(() => undefined);
    const reborn = createDevice(dying.model, { name: "reborn", address: 2, bus: rig.bus, memory });
    await rig.clock.run(reborn.restoreLeftSpeeds(new Job()));
    assert.deepEqual([dying.unit.setting("aspirate-speed"), dying.unit.isMoving, dying.moves.length], [500, false, 2]);
    rig.log.length = 0;
    await reborn.restoreLeftSpeeds(new Job());
    assert.deepEqual(rig.sent(), []);
  });
});
