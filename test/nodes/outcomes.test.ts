import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { LhError } from "../../lib/errors";
import { errorForFlow } from "../../nodes/common/action/flow-error";
import { texts } from "../../nodes/common/action/texts";
import { until } from "../../scripts/harness/system";
import { bench, bus, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";
import { serveSimulator } from "../system/served-simulator";

const PAST = "2020-01-01T00:00:00Z";

function assertIsNow({ time }) {
  assert.equal(new Date(time).toISOString(), time);
  assert.ok(Math.abs(Date.parse(time) - Date.now()) < 60_000);
}

describe("every outcome", () => {
  afterEach(unloadFlow);

  it("has its time and is marked as simulated, also a copy, a watch's reading and a traced frame", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump"),
      node("stop"),
      node("scan", undefined, { serialBus: "bus", from: 1, to: 1 }),
      node("aspirate", "pump", { speed: "0" }),
      node("wait-level", "probe", { timeout: 0.02 }),
      node("watch", "probe", { command: "get-heater" }),
      node("trace", undefined, { serialBus: "bus" }),
    ]);
    for (const id of ["home", "stop", "scan"]) assert.equal((await flow.run(id)).lh.mayHaveMoved, undefined);
    await flow.fails("CONFIG", "aspirate");
    await flow.fails("TIMEOUT", "wait-level");
    await flow.fails("INVALID_INPUT", "watch", { payload: "go" });
    assert.equal(flow.seen.out1.length, 2);
    for (const { lh } of Object.values(flow.seen).flat()) {
      assertIsNow(lh);
      assert.equal(lh.simulated, true);
    }
    assert.deepEqual(
      flow.seen.caught.map(({ lh }) => lh.mayHaveMoved),
      [false, false, false],
    );
  });

  it("says on a failure whether the plunger may have moved", async () => {
    const flow = await loadFlow([...bench(), node("home", "pump"), node("aspirate", "pump"), node("stop")]);
    assert.equal((await flow.fails("NOT_HOMED", "aspirate", { payload: 5 })).lh.mayHaveMoved, false);
    await flow.run("home");
    const stopped = flow.fails("STOPPED", "aspirate", { payload: 500 });
    await until("the plunger", () => flow.unit("pump").isMoving);
    await flow.run("stop");
    assert.equal((await stopped).lh.mayHaveMoved, true);
  });

  it("is not marked on a real bus, where a simulated dose does not block its command", async () => {
    const served = await serveSimulator();
    served.plug("ESM1000UL", 1);
    const nodes = (link) => [...bench(link), node("home", "pump")];
    const command = { commandId: randomUUID() };
    try {
      const flow = await loadFlow(nodes({}));
      await flow.run("home", command);
      assert.equal(flow.statuses("home").find(({ fill }) => fill === "green").text, "simulated");
      await flow.redeploy(nodes(served.link));
      await until("the open port", () => flow.statuses("home").at(-1).text === "port open");
      assert.equal("simulated" in (await flow.run("home", command)).lh, false);
      await flow.fails("DUPLICATE", "home", command);
    } finally {
      served.close();
    }
  });

  it("is in Node-RED's language, with the same code", async () => {
    const flow = await loadFlow([...bench(), node("home", "pump"), node("reserve", "pump", { action: "release" })]);
    try {
      flow.state.RED.settings.lang = "zh-CN";
      await flow.fails("RETAINED", "home", { retain: true }, /pump：这是一条保留消息/);
      assert.match((await flow.run("reserve")).lh.warning, /没有占用/);
    } finally {
      delete flow.state.RED.settings.lang;
    }
  });

  it("keeps an error's cause, and names the device once", () => {
    const cause = new Error("EIO");
    const error = errorForFlow(new LhError("TIMEOUT", texts.notOff({ device: "A", cause }), { cause }), "A", {
      language: "zh-CN",
      devices: { asInEditor: (text) => text },
    });
    assert.deepEqual([error.code, error.cause, error.message], ["TIMEOUT", cause, "A 未能确认已关闭：EIO"]);
  });
});

describe("msg.lhExpires", () => {
  afterEach(unloadFlow);
  const load = () =>
    loadFlow([...bench(), node("home", "pump"), node("set-temp", "probe"), node("command", "probe"), node("stop")]);

  it("refuses a stroke or write that is past it, however the time is given", async () => {
    const flow = await load();
    const sent = flow.sent();
    const anHourAgo = `${new Date(Date.now() + 7 * 3_600_000).toISOString().slice(0, 19)}+08:00`;
    const forms = [PAST, anHourAgo, "2020-01-01 00:00", "2020-01-01T00:00:00,5+0100", "2020-01-01", new Date(PAST), 0];
    for (const lhExpires of [...forms, Date.now() - 1, String(Date.now() - 1)])
      await flow.fails("EXPIRED", "home", { lhExpires }, /expired at/);
    await flow.fails("EXPIRED", "set-temp", { lhExpires: PAST, payload: 30 });
    await flow.fails("EXPIRED", "command", { lhExpires: PAST, command: "set-heater", payload: "on" });
    assert.deepEqual(sent, []);
    for (const lhExpires of [Date.now() + 60_000, "2999-01-01T00:00:00.123456-05", "", null])
      await flow.run("set-temp", { lhExpires, payload: 30 });
  });

  it("refuses what is no time", async () => {
    const flow = await load();
    for (const lhExpires of ["soon", "1/2/2999", "2999-02-30T00:00:00Z", "2999-01-01T25:00Z", NaN, 1e30, true, {}])
      await flow.fails("INVALID_INPUT", "home", { lhExpires }, /msg.lhExpires/);
  });

  it("is ignored by off, stop and reads", async () => {
    const flow = await load();
    for (const lhExpires of [PAST, "soon"]) {
      for (const id of ["set-temp", "stop"]) await flow.run(id, { lhExpires, payload: "off" });
      for (const command of ["set-heater", "get-heater"])
        await flow.run("command", { lhExpires, command, payload: "off" });
    }
  });

  it("comes after the duplicate guard, and leaves the id of an expired command free", async () => {
    const flow = await load();
    const commandId = randomUUID();
    await flow.fails("EXPIRED", "home", { commandId, lhExpires: PAST });
    await flow.run("home", { commandId });
    await flow.fails("DUPLICATE", "home", { commandId, lhExpires: PAST });
  });
});

describe("the duplicate guard of calibrate", () => {
  afterEach(unloadFlow);
  const load = (write) => loadFlow([...bench({ timeout: 50 }), node("calibrate", "pump", { write })]);
  const weighings = () => ({ commandId: randomUUID(), payload: [{ volume: 100, mass: 97 }] });

  it("writes the same weighings once, also where they come in the same message", async () => {
    const flow = await load(true);
    const command = weighings();
    await flow.fails("INVALID_INPUT", "calibrate", { ...command, payload: "nothing" });
    const { _msgid } = await flow.run("calibrate", command);
    const sent = flow.sent();
    await flow.fails("DUPLICATE", "calibrate", command);
    await flow.fails("DUPLICATE", "calibrate", { ...command, _msgid });
    assert.deepEqual(sent, []);
  });

  it("keeps the id after a write that may have landed", async () => {
    const flow = await load(true);
    const command = weighings();
    const unsubscribe = flow.bus().bus.traced.add(({ direction, command: name }) => {
      if (direction === "rx" && name === "set-calibration") flow.unit("pump").offline = true;
    });
    await flow.fails("TIMEOUT", "calibrate", command, /may have changed/);
    unsubscribe();
    flow.unit("pump").offline = false;
    await flow.fails("DUPLICATE", "calibrate", command);
  });

  it("lets a report be asked for again", async () => {
    const flow = await load(false);
    const command = weighings();
    assert.deepEqual((await flow.run("calibrate", command)).payload, (await flow.run("calibrate", command)).payload);
  });
});

describe("reservations", () => {
  afterEach(unloadFlow);

  it("show who holds the pump and how to free it, until it is free", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("reserve", "pump", { name: "wash" }),
      node("home", "pump"),
      node("aspirate", "pump"),
      node("reserve", "pump", { id: "release", action: "release" }),
    ]);
    const shows = (id, text) => until(`${id} to show ${text}`, () => flow.statuses(id).at(-1).text === text);
    const { lhReservation } = await flow.run("reserve");
    await flow.fails("INVALID_INPUT", "aspirate", { lhReservation, payload: "much" });
    const waiting = flow.run("home");
    for (const id of ["reserve", "home"]) await shows(id, "held by wash; release or stop frees it");
    await flow.run("release", { lhReservation });
    await Promise.all([waiting, shows("reserve", "done")]);
  });

  for (const closer of ["reserve", "home", "command"]) {
    it(`cancel at once the ${closer} that closes a circle`, async () => {
      const pumps = [device("A", "ESM1000UL", 1), device("B", "ESM1000UL", 2)];
      const flow = await loadFlow([
        bus(),
        ...pumps,
        node("reserve"),
        node("home"),
        node("command", undefined, { command: "home" }),
        node("stop"),
      ]);
      const [first, second] = await Promise.all(["A", "B"].map((name) => flow.run("reserve", { device: name })));
      const waiting = flow.send("reserve", { device: "B", lhReservation: first.lhReservation });
      const { lhReservation } = await flow.fails("CANCELLED", closer, {
        device: "A",
        lhReservation: second.lhReservation,
      });
      assert.deepEqual(Object.keys(lhReservation), [idOf("B")]);
      await Promise.all([flow.run("stop"), waiting]);
    });
  }
});
