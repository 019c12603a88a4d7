import assert from "node:assert/strict";
import { Bus } from "../../../lib/bus/bus";
import { PortClaims } from "../../../lib/bus/port-claims";
import { rigWith, send, throughAdapter } from "../../support/bus-rig";

/** An adapter that keeps what it is given while the cable is off, and delivers it when the cable is back. */
async function canable() {
  let kept;
  let deliver;
  const adapter = throughAdapter((link) => {
    deliver = link.send;
    return { send: (frame) => (kept ? kept.push(frame) : link.send(frame)) };
  });
  const rig = rigWith("can", {}, adapter);
  const [pump, probe] = [await rig.homedPump(), rig.add("SKtemp", 2)];
  await rig.do(probe, "set-target", 30);
  rig.log.length = 0;
  const cableBack = async () => {
    kept.forEach(deliver);
    kept = undefined;
    await rig.clock.advance(5000);
  };
  return { rig, pump, probe, cableOff: () => (kept = []), cableBack };
}

describe("a CAN bus whose cable is off", () => {
  it("takes no write and no stroke once it is known to be silent, so that none lands later", async () => {
    const { rig, pump, probe, cableOff, cableBack } = await canable();
    cableOff();
    await rig.fails("TIMEOUT", send(probe, "get-level"));
    await rig.fails("TIMEOUT", send(probe, "set-target", 58), /set-target was not sent/);
    const onSend = () => assert.fail("sent");
    await rig.fails("TIMEOUT", send(pump, "aspirate", 10, { priority: "stroke", onSend }), /aspirate was not sent/);
    await cableBack();
    assert.deepEqual([await rig.do(probe, "get-target"), pump.moves], [30, []]);
  });

  it("takes the first write only once, and says that it may still land", async () => {
    const { rig, probe, cableOff } = await canable();
    cableOff();
    await rig.fails("TIMEOUT", send(probe, "set-target", 58), /may still deliver set-target/);
    assert.equal(rig.sent("set-target").length, 1);
  });

  it("does not call a write cancelled that it has sent once", async () => {
    const { rig, probe, cableOff } = await canable();
    cableOff();
    const abort = new AbortController();
    const write = send(probe, "set-target", 58, { signal: abort.signal });
    await rig.clock.advance(300);
    abort.abort();
    await rig.fails("TIMEOUT", write, /may still deliver/);
  });

  it("always takes off, behind the write that it overtook", async () => {
    const { rig, probe, cableOff, cableBack } = await canable();
    cableOff();
    const on = send(probe, "set-heater", true);
    await rig.clock.advance(50);
    await rig.outcomes([on, send(probe, "set-heater", false, { priority: "stop" })]);
    await cableBack();
    assert.equal(rig.sent("set-heater").length, 4);
    assert.equal(await rig.do(probe, "get-heater"), false);
  });

  it("takes a write as soon as a harmless read is answered", async () => {
    const { rig, pump, probe } = await canable();
    pump.unit.offline = true;
    await rig.fails("TIMEOUT", send(pump, "get-status"));
    rig.log.length = 0;
    await rig.outcomes([send(probe, "set-target", 40), send(probe, "set-window", 2)]);
    assert.deepEqual(
      rig.log.map(({ command }) => command),
      [probe.model.ping.name, "set-target", "set-window"],
    );
  });

  it("is still known to be silent after a deploy", async () => {
    const rig = rigWith("can", { ports: new PortClaims() }, (connector) => ({ ...connector, identity: () => "can0" }));
    const before = rig.add("SKtemp", 1);
    before.unit.offline = true;
    await rig.fails("TIMEOUT", send(before, "get-level"));
    await rig.clock.run(rig.bus.close());
    rig.bus = new Bus(rig.bus.connector, rig.bus.medium, rig.bus.options);
    rig.bus.traced.add((entry) => rig.log.push(entry));
    const after = rig.add("SKtemp", 2);
    after.unit.offline = true;
    await rig.fails("TIMEOUT", send(after, "set-target", 58), /was not sent/);
  });

  it("retries a write whose frame was merely lost", async () => {
    const { rig, probe } = await canable();
    rig.loseRequest("set-target");
    await rig.clock.run(send(probe, "set-target", 40));
    assert.equal(await rig.do(probe, "get-target"), 40);
  });
});

describe("a CAN adapter that takes set-up commands", () => {
  function adapter(bootMs = 0, options = {}) {
    const state = { running: bootMs === 0, setUps: 0 };
    const wrap = (link) => ({
      send: (frame) => state.running && link.send(frame),
      setUpAgain() {
        state.setUps++;
        state.running = false;
        return new Promise((resolve) => rig.clock.after(60, () => resolve((state.running = rig.clock.now() > bootMs))));
      },
    });
    const rig = rigWith("can", options, throughAdapter(wrap));
    return { rig, state, pump: rig.add("ESM1000UL") };
  }

  it("is set up again when it is bus-off, within one request and on the same connection", async () => {
    const { rig, state, pump } = adapter();
    await rig.clock.run(send(pump, "get-status"));
    state.running = false;
    await rig.clock.run(send(pump, "get-status"));
    assert.deepEqual([state.setUps, rig.bus.epoch], [1, 1]);
  });

  it("answers the first request after a slow boot", async () => {
    const { rig, pump } = adapter(1500);
    await rig.fails("TIMEOUT", send(pump, "get-status"));
    await rig.clock.advance(1500 - rig.clock.now());
    await rig.clock.run(send(pump, "get-status"));
  });

  it("is set up after a slow boot although nothing was asked", async () => {
    const { rig, pump } = adapter(1500, { retries: 0 });
    await rig.clock.advance(2500);
    await rig.clock.run(send(pump, "get-status"));
  });

  it("is left alone after one lost frame, and set up at most once a second beside a dead device", async () => {
    const { rig, state, pump } = adapter();
    await rig.clock.run(send(pump, "get-status"));
    rig.loseRequest("get-status");
    await rig.clock.run(send(pump, "get-status"));
    await rig.clock.advance(3000);
    assert.equal(state.setUps, 0);
    pump.unit.offline = true;
    await rig.fails("TIMEOUT", send(pump, "get-status", undefined, { evenIfOffline: true, attempts: 12 }));
    assert.equal(state.setUps, 3);
  });
});
