import assert from "node:assert/strict";
import { Bus } from "../../../lib/bus/bus";
import { canMedium } from "../../../lib/bus/can-medium";
import { PortClaims } from "../../../lib/bus/port-claims";
import { LinkFault } from "../../../lib/links/link";
import { rigWith, send } from "../../support/bus-rig";
import { VirtualClock } from "../../support/virtual-clock";

/** A port that takes 20 ms to open and 10 ms to close, and counts how many hold it at once. */
function computer() {
  const [clock, ports] = [new VirtualClock(), new PortClaims()];
  const port = { open: 0, most: 0 };
  const wait = (ms) => new Promise((resolve) => clock.after(ms, resolve));
  const open = async () => {
    port.most = Math.max(port.most, ++port.open);
    await wait(20);
    return { send() {}, close: () => wait(10).then(() => void port.open--) };
  };
  const used = new Set<string>();
  const bus = (name, more = {}, timing = {}) => {
    const options = { name, timeoutMs: 200, retries: 2, clock, ports, inUse: () => used.has(name), ...timing };
    return new Bus({ name: "COM3", identity: () => "COM3", open, ...more }, canMedium(1e6), options);
  };
  return { clock, port, used, bus };
}

describe("two buses on one port", () => {
  it("are CONFIG when both are in use, until the holder closes", async () => {
    const { clock, port, used, bus } = computer();
    used.add("a").add("b");
    const [a, b] = [bus("a"), bus("b")];
    await clock.advance(5000);
    await assert.rejects(b.opened(), { code: "CONFIG", message: /"a" and "b" both use COM3/ });
    assert.deepEqual([a.state.is, a.port, b.port, b.hasYielded], ["open", "COM3", undefined, false]);
    await clock.run(a.close());
    await clock.advance(20);
    assert.deepEqual([b.state.is, port.most], ["open", 1]);
  });

  it("leave it to the first, also where that waits longer after the start of the process", async () => {
    const { clock, used, bus } = computer();
    used.add("a").add("b");
    const [a, b] = [bus("a", {}, { processStartedAt: 0, timeoutMs: 1000 }), bus("b", {}, { processStartedAt: 0 })];
    await clock.advance(5000);
    assert.deepEqual([a.state.is, b.state.is], ["open", "down"]);
  });

  for (const afterMs of [0, 5, 3000]) {
    for (const order of ["idle used", "used idle"]) {
      it(`leave it to the one in use: started as ${order}, needed after ${afterMs} ms`, async () => {
        const { clock, port, used, bus } = computer();
        const buses = Object.fromEntries(order.split(" ").map((name) => [name, bus(name)]));
        if (afterMs > 0) await clock.advance(afterMs);
        used.add("used");
        for (const each of Object.values(buses)) each.reconsiderPort();
        assert.notEqual(buses.used.state.is, "down");
        await clock.run(buses.used.opened(), 50);
        await clock.advance(10_000);
        assert.deepEqual([buses.used.state.is, buses.used.epoch, buses.idle.hasYielded], ["open", 1, true]);
        assert.deepEqual(port, { open: 1, most: 1 });
      });
    }
  }

  it("swap when the use does", async () => {
    const { clock, port, used, bus } = computer();
    const buses = { a: bus("a"), b: bus("b") };
    for (const name of ["b", "a", "b"]) {
      used.clear();
      used.add(name);
      await clock.run(buses[name].opened(), 60);
    }
    assert.deepEqual([buses.a.hasYielded, buses.b.state.is, port.most], [true, "open", 1]);
  });

  it("let a request wait for the port, and for the late replies of the bus that had it", async () => {
    const ports = new PortClaims();
    let firstInUse = true;
    const rig = rigWith("serial", { ports, retries: 0, inUse: () => firstInUse }, (connector) => ({
      ...connector,
      identity: () => "COM3",
    }));
    const pump = rig.add("ESM1000UL");
    rig.loseReply("get-status");
    await rig.fails("TIMEOUT", send(pump, "get-status"));
    const options = { name: "second", timeoutMs: 200, retries: 0, clock: rig.clock, ports };
    const second = new Bus(rig.bus.connector, rig.bus.medium, options);
    second.traced.add((entry) => entry.direction === "tx" && rig.log.push({ ...entry, at: rig.clock.now() }));
    await rig.clock.advance(1);
    firstInUse = false;
    const exchange = pump.endpoint.exchange(pump.command("get-status"), undefined);
    await rig.clock.run(second.request(second.attach("pump", 1, undefined), exchange));
    assert.ok(rig.log.at(-1).at >= rig.bus.latestReplyMs);
    await rig.fails("CONFIG", send(pump, "get-status"));
  });

  it("are found by an address that their names share, and a failed look-up is the link's fault", async () => {
    const { clock, used, bus } = computer();
    used.add("a").add("b");
    const named = (name, aliases) => bus(name, { identity: () => name, aliases });
    const buses = [
      named("a", async () => ["10.0.0.1", "10.0.0.2"]),
      named("b", async () => ["10.0.0.2"]),
      named("c", async () => ["10.0.0.3"]),
      named("d", () => Promise.reject(new LinkFault("no host: check name", "unknown"))),
    ];
    await clock.advance(100);
    assert.deepEqual(
      buses.map(({ state }) => state.hint ?? state.is),
      ["open", "port used twice", "open", "no host: check name"],
    );
  });
});
