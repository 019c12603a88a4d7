import assert from "node:assert/strict";
import { LhError } from "../../../lib/errors";
import { render } from "../../../lib/phrase";
import { rigWith, send } from "../../support/bus-rig";
import { Rig, WIRES } from "../../support/rig";

const failureOf = (rig, work) =>
  rig.clock.run(work).then(
    () => assert.fail("succeeded"),
    (error) => error,
  );

describe("a station", () => {
  for (const [wire, kind] of Object.entries(WIRES)) {
    it(`${wire}: is present only on evidence from this connection`, async () => {
      const rig = new Rig(kind);
      const pump = rig.add("ESM1000UL");
      const seen = [pump.endpoint.station.presence];
      pump.endpoint.station.presenceChanged.add((presence) => seen.push(presence));
      for (const lost of [0, 2, 3, 0]) {
        rig.loseRequest("get-status", lost);
        await rig.outcomes([send(pump, "get-status")]);
      }
      rig.unplug();
      rig.plugged = true;
      await rig.clock.advance(1000);
      assert.deepEqual(seen, ["unknown", "answers", "silent", "answers", "unknown"]);
    });

    it(`${wire}: sends nothing once it is detached or its bus is closed`, async () => {
      const rig = new Rig(kind);
      const [detached, closed] = [rig.add("ESM1000UL", 1), rig.add("ESM1000UL", 2)];
      await rig.clock.advance(1);
      rig.bus.detach(detached.endpoint.station);
      await rig.fails("CANCELLED", send(detached, "restart", undefined, { priority: "stop" }));
      await rig.clock.run(rig.bus.close(new LhError("CANCELLED", "Node-RED is stopping.")));
      await rig.fails("CANCELLED", send(closed, "get-status"));
      await rig.fails("CANCELLED", send(rig.add("ESM1000UL", 3), "get-status"), /is stopping/);
      assert.throws(() => rig.bus.broadcast({ wire: "can", id: 0, data: Buffer.alloc(0) }, "identify"), /is stopping/);
      assert.deepEqual(rig.sent(), []);
    });
  }

  it("counts its own line time, timeouts included and idle time not", async () => {
    const rig = new Rig();
    const [one, other] = [rig.add("ESM1000UL", 1), rig.add("ESM1000UL", 2)];
    rig.loseRequest("get-volume");
    await rig.outcomes([send(other, "get-volume"), send(one, "get-status"), send(one, "get-status")]);
    await rig.clock.advance(1000);
    assert.equal(Math.round(one.endpoint.station.lineTimeMs), 2 * rig.latencyMs);
    assert.ok(Math.abs(other.endpoint.station.lineTimeMs - 205) < 3);
  });
});

describe("the error of an unanswered request", () => {
  const SPEEDS = { serial: "115200 baud 8N1", can: "1000 kbit/s" };
  for (const [wire, kind] of Object.entries(WIRES)) {
    it(`${wire}: says where it went, and names no command to a device that never answered`, async () => {
      const rig = new Rig(kind);
      const pump = rig.add("ESM1000UL", 3);
      pump.unit.offline = true;
      for (let count = 0; count < 3; count++) {
        const error = await failureOf(rig, send(pump, "get-mix-remaining"));
        assert.ok(error.message.startsWith(`ESM1000UL@3 did not answer at address 3 on the rig (${SPEEDS[kind]}).`));
        assert.doesNotMatch(error.message, /get-|stopped|gateway/);
        assert.match(render(error.text, "zh-CN"), /没有应答（地址 3，the rig/);
      }
    });
  }

  it("names a gateway's mode as a likely cause until some device has answered through it", async () => {
    const rig = rigWith("serial", {}, (connector) => ({ ...connector, failsSilently: true, speedSetOutside: true }));
    const pump = rig.add("ESM1000UL");
    rig.loseRequest("get-status", 3);
    await rig.fails(
      "TIMEOUT",
      send(pump, "get-status"),
      /expected to be set to 115200.*likely cause.*Modbus TCP or telnet/,
    );
    rig.script("get-volume", ["FF FB 01 FF FB 03"], 3);
    await rig.fails("BAD_REPLY", send(pump, "get-volume", undefined, { evenIfOffline: true }), /likely cause.*telnet/);
    await rig.clock.run(send(pump, "get-status", undefined, { evenIfOffline: true }));
    rig.loseRequest("get-volume", 3);
    assert.doesNotMatch((await failureOf(rig, send(pump, "get-volume"))).message, /likely cause/);
  });
});

describe("a reply that cannot be decoded", () => {
  it("fails the request with the device, the command and the cause, and is still traced", async () => {
    const rig = new Rig();
    const pump = rig.add("ESM1000UL");
    const received = [];
    rig.bus.traced.add((entry) => entry.direction === "rx" && received.push(entry));
    const cause = new LhError("DEVICE_ERROR", "refused it.");
    const exchange = {
      ...pump.endpoint.exchange(pump.command("get-status"), undefined),
      decode: () => assert.fail(cause),
    };
    const error = await failureOf(rig, rig.bus.request(pump.endpoint.station, exchange));
    assert.deepEqual([error.code, error.message], ["DEVICE_ERROR", "ESM1000UL@1, asked get-status, refused it."]);
    assert.equal(error.cause, cause);
    assert.deepEqual(
      received.map(({ command, value }) => [command, value]),
      [["get-status", undefined]],
    );
  });
});

describe("a connection", () => {
  it("is down when its connector throws, or loses the link while opening", async () => {
    const throws = rigWith("can", {}, (connector) => ({ ...connector, open: () => Promise.reject(new Error("odd")) }));
    await throws.fails("NOT_CONNECTED", throws.bus.opened(), /odd/);
    const lost = rigWith("can", {}, (connector) => ({
      ...connector,
      open: (events) => (events.lost({ hint: "gateway lost", text: "gone" }), connector.open(events)),
    }));
    await lost.fails("NOT_CONNECTED", lost.bus.opened(), /gone/);
  });

  it("ends a wait for late replies when its signal aborts", async () => {
    const rig = new Rig("serial", { retries: 0 });
    const pump = rig.add("ESM1000UL");
    rig.loseReply("get-status");
    await rig.fails("TIMEOUT", send(pump, "get-status"));
    const abort = new AbortController();
    const settled = rig.bus.repliesSettled(pump.endpoint.exchange(pump.command("get-status"), undefined), abort.signal);
    abort.abort(new LhError("CANCELLED", "enough"));
    await assert.rejects(settled, /enough/);
  });
});
