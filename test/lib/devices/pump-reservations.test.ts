import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import { Rig } from "../../support/rig";

const holding = (reservation) => Object.assign(new Job(), { reservation });

describe("reservations", () => {
  let rig, pumps, pump;
  beforeEach(async () => {
    rig = new Rig();
    pumps = [await rig.homedPump(1), await rig.homedPump(2), await rig.homedPump(3)];
    [pump] = pumps;
  });
  const take = (options?, job = new Job(), which = pump) => which.reserve(job, 600, options);
  const holdAll = () =>
    rig.clock.run(Promise.all(pumps.map(async (each) => ({ pump: each, token: await take({}, new Job(), each) }))));
  const takeNext = (held, to) => take({ alsoHolds: [held] }, new Job(), to);

  it("cancel at once the take that closes a circle, and pass on its unused pump", async () => {
    const [a, b] = await holdAll();
    const startedAt = rig.clock.now();
    assert.deepEqual(await rig.outcomes([takeNext(a, b.pump), takeNext(b, a.pump)]), ["ok", "CANCELLED"]);
    assert.equal(rig.clock.now(), startedAt);
  });

  it("find a longer circle, also one that a stroke closes, and keep a pump that may hold liquid", async () => {
    const [a, b, c] = await holdAll();
    await rig.do(c.pump, "aspirate", 10, holding(c.token));
    const waits = [takeNext(a, b.pump), takeNext(b, c.pump)];
    await rig.fails("CANCELLED", a.pump.stroke({ name: "home" }, new Job(), { alsoHolds: [c] }), /same order/);
    assert.equal(c.pump.isReservedBy(holding(c.token)), true);
    for (const { pump: each, token } of [c, b]) each.endReservation(token);
    assert.deepEqual(await rig.outcomes(waits), ["ok", "ok"]);
  });

  it("show their holder and what waits, and can be freed", async () => {
    const holders = [];
    pump.reservationChanged.add(() => holders.push(pump.reservation?.holder));
    await rig.clock.run(take({ holder: "first" }));
    const [second, stroke] = [take({ holder: "second" }), rig.start(pump, "aspirate", 5)];
    assert.deepEqual(
      pump.waiting.map(({ command }) => command),
      ["reserve", "aspirate"],
    );
    assert.equal(pump.freeReservation(), true);
    await rig.do(pump, "aspirate", 10, holding(await rig.clock.run(second)));
    pump.freeReservation();
    await rig.fails("CANCELLED", stroke, /may have left liquid/);
    assert.deepEqual([holders, pump.freeReservation()], [["first", undefined, "second", undefined], false]);
  });

  it("shut out the outer token while a nested one lasts, and end together on a failure", async () => {
    const outer = await rig.clock.run(take());
    const nest = () => rig.clock.run(take({ nested: true }, holding(outer)));
    const inner = await nest();
    const outside = rig.start(pump, "aspirate", 2, holding(outer));
    await rig.do(pump, "aspirate", 1, holding(inner));
    pump.endReservation(inner);
    await rig.clock.run(outside);
    assert.deepEqual(
      pump.moves.map(({ stroke }) => stroke.value),
      [1, 2],
    );
    pump.endReservation(inner, new LhError("CANCELLED", "over already"));
    pump.endReservation(await nest(), new LhError("CANCELLED", "failed"));
    assert.equal(pump.reservation, undefined);
  });

  describe("with a kept speed", () => {
    let token;
    beforeEach(async () => (token = await rig.clock.run(take())));
    const keeping = (name, speed?, value?) =>
      rig.clock.run(pump.stroke({ name, value }, holding(token), { speed, keepsSpeed: true }));
    const speeds = () => ["aspirate", "dispense"].map((direction) => pump.unit.setting(`${direction}-speed`));

    it("write each speed once, and put both back at the end", async () => {
      for (let well = 0; well < 3; well++) {
        await keeping("aspirate", 100, 10);
        await keeping("dispense", 200, 10);
      }
      assert.equal(rig.log.filter(({ command }) => command.endsWith("-speed")).length, 4);
      assert.deepEqual([speeds(), pump.knownSpeed("aspirate")], [[100, 200], 500]);
      pump.endReservation(token);
      await rig.clock.advance(100);
      assert.deepEqual(speeds(), [500, 500]);
    });

    it("let it into no stroke that did not ask for it, and put it back after a failure", async () => {
      await keeping("aspirate", 100, 10);
      await keeping("leading-air-gap");
      await keeping("aspirate", 100, 10);
      await keeping("aspirate", 500, 10);
      await keeping("aspirate", 100, 10);
      await rig.do(pump, "aspirate", 10, holding(token));
      assert.deepEqual(
        pump.moves.map((move) => move.speeds.aspirate),
        [100, 500, 100, 500, 100, 500],
      );
      await assert.rejects(keeping("aspirate", 100, 1000), { code: "OVER_LIMIT" });
      assert.deepEqual(speeds(), [500, 500]);
    });
  });
});
