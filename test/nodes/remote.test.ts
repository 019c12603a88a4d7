import assert from "node:assert/strict";
import { bench, loadFlow, node, unloadFlow } from "../support/flow";

const ACTIONS = [{ name: "home" }, { name: "dose", field: "volume" }, { name: "stop" }];
const PORTS = ["out0", "out1", "out2", "caught"];
const DOSE = { commandId: "a1", action: "dose", volume: 100 };

async function load(more = {}) {
  const flow = await loadFlow([...bench(), node("request", undefined, { actions: ACTIONS, ...more }), node("reply")]);
  return {
    request: (payload, msg = {}) => flow.send("request", { payload, ...msg }, PORTS),
    reply: (msg) => flow.send("reply", msg, PORTS),
  };
}

describe("lh-request", () => {
  afterEach(unloadFlow);

  it("reads an object, a text or a Buffer, and sends each action to its output", async () => {
    const { request } = await load();
    const command = { ...DOSE, expires: "2030-01-31T12:00:00Z" };
    for (const payload of [command, JSON.stringify(command), Buffer.from(JSON.stringify(command))]) {
      const { msg, sink } = await request(payload);
      assert.deepEqual([sink, msg.payload, msg.commandId, msg.lhExpires], ["out1", 100, "a1", command.expires]);
    }
    const { msg, sink } = await request({ commandId: 0, action: " Home" });
    assert.deepEqual([sink, msg.payload, msg.lhRequest], ["out0", undefined, { commandId: 0, action: "home" }]);
  });

  it("lets nothing else of a body onto the message", async () => {
    const { request } = await load();
    const body = { ...DOSE, device: "other", topic: "t", command: "home", retain: false, lhReservation: "x" };
    const { msg } = await request(body, { topic: "lab", retain: true });
    assert.deepEqual(Object.keys(msg).sort(), ["_msgid", "commandId", "lh", "lhRequest", "payload", "retain", "topic"]);
    assert.deepEqual([msg.topic, msg.retain], ["lab", true]);
  });

  it("refuses what is malformed, and the reply names what could be read", async () => {
    const { request, reply } = await load();
    for (const [payload, commandId, action, cause] of [
      ["dose 100", null, null, /the command/],
      [[DOSE], null, null, /the command/],
      [JSON.stringify({ ...DOSE, more: "x".repeat(2 ** 20) }), null, null, /over 1 MB/],
      [{ ...DOSE, commandId: undefined }, null, "dose", /commandId/],
      [{ ...DOSE, commandId: "x".repeat(129) }, null, "dose", /128/],
      ['{"commandId": 9007199254740993, "action": "home"}', null, "home", /15 digits/],
      [{ ...DOSE, action: "x".repeat(99) }, "a1", "x".repeat(32), /home, dose, stop/],
      [{ ...DOSE, action: { toString: 1 } }, "a1", null, /action/],
      [{ ...DOSE, volume: null }, "a1", "dose", /volume/],
      [{ ...DOSE, expires: "soon" }, "a1", "dose", /expires/],
    ] as const) {
      const { msg } = await reply((await request(payload, { commandId: "earlier" })).msg);
      const { message, ...body } = msg.payload;
      assert.deepEqual(body, { commandId, action, code: "INVALID_INPUT", mayHaveMoved: false });
      assert.match(message, cause);
      assert.equal(msg.statusCode, 400);
    }
  });

  it("never refuses a stop for its id or time, nor off for its time", async () => {
    const { request } = await load();
    for (const more of [{}, { commandId: {} }, { commandId: "x".repeat(999) }, { expires: "soon" }, { expires: 1 }]) {
      const { msg, sink } = await request({ action: "stop", ...more });
      assert.deepEqual([sink, msg.commandId, msg.lhExpires], ["out2", undefined, undefined]);
    }
    assert.equal((await request({ ...DOSE, volume: "off", expires: "soon" })).sink, "out1");
  });

  it("passes on an expired command, which may be the resend of one that ran", async () => {
    const { request } = await load();
    assert.equal((await request({ ...DOSE, expires: 1 })).msg.lhExpires, 1);
  });

  it("takes the action from an HTTP path, and an optional id only if it is sound", async () => {
    const { request } = await load({ requireId: false });
    const req = { path: "/lh/dose/", headers: { "content-type": "application/json; charset=utf-8" } };
    assert.equal((await request({ volume: 5 }, { req })).sink, "out1");
    assert.match((await request({ volume: 5, commandId: {} }, { req })).msg.error.message, /commandId/);
    assert.match((await request({ volume: 5, action: "home" }, { req })).msg.error.message, /path asks for dose/);
  });

  for (const actions of [undefined, [], [{ name: " " }], [{ name: "dose" }, { name: "Dose" }]]) {
    it(`is CONFIG with the actions ${JSON.stringify(actions)}`, async () => {
      const { request } = await load({ actions });
      assert.equal((await request(DOSE)).msg.error.code, "CONFIG");
    });
  }
});

describe("lh-reply", () => {
  afterEach(unloadFlow);
  const lhRequest = { commandId: "a1", action: "dose" };

  it("gives the payload as the result, or done where there is none", async () => {
    const { reply } = await load();
    for (const payload of [100, 0, false, undefined]) {
      const { msg, sink } = await reply({ lhRequest, payload, retain: true });
      assert.deepEqual([sink, msg.statusCode, msg.retain], ["out0", 200, undefined]);
      assert.deepEqual(msg.payload, { ...lhRequest, result: payload ?? "done" });
    }
  });

  it("gives each error its status, and says whether liquid may have moved", async () => {
    const { reply } = await load();
    for (const [error, lh, statusCode, mayHaveMoved] of [
      [{ code: "NOT_HOMED" }, { mayHaveMoved: false }, 409, false],
      [{ code: "EXPIRED" }, { mayHaveMoved: false }, 409, false],
      [{ code: "TIMEOUT" }, { mayHaveMoved: false }, 502, false],
      [{ code: "TIMEOUT" }, { mayHaveMoved: true }, 502, true],
      [{ code: "TIMEOUT", source: { type: "lh-dispense" } }, { mayHaveMoved: false }, 502, true],
      [{ code: "COLLISION" }, undefined, 502, true],
      [{ source: { type: "function" } }, { mayHaveMoved: false }, 502, true],
    ] as const) {
      const { msg, sink } = await reply({ lhRequest, lh, error: { message: "Error: why", ...error } });
      assert.deepEqual([sink, msg.statusCode], ["out1", statusCode]);
      assert.deepEqual(msg.payload, { ...lhRequest, code: error.code ?? "ERROR", message: "why", mayHaveMoved });
    }
  });

  it("tells how a duplicate's first delivery ended, and warns if that failed", async () => {
    const { reply } = await load();
    for (const [outcome, mayHaveMoved] of Object.entries({ ok: false, running: false, COLLISION: true })) {
      const first = { outcome, time: "2030-01-31T12:00:00.000Z" };
      const { msg } = await reply({ lhRequest, lh: { first, mayHaveMoved: false }, error: { code: "DUPLICATE" } });
      assert.deepEqual([msg.payload.first, msg.payload.mayHaveMoved, msg.statusCode], [first, mayHaveMoved, 409]);
    }
  });
});
