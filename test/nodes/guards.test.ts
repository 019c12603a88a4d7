import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { until } from "../../scripts/harness/system";
import { bench, canBus, device, loadFlow, node, unloadFlow } from "../support/flow";

const codes = async (sending) => (await Promise.all(sending)).map(({ msg }) => msg.error?.code ?? "ok");

describe("the guards", () => {
  afterEach(unloadFlow);

  it("refuse a retained stroke or write, but never a read, off or stop", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump"),
      node("home", "pump", { id: "allowed", allowRetained: true }),
      node("settings", "pump", { action: "restore" }),
      ...["set-temp", "command", "wait-level"].map((type) => node(type, "probe")),
      node("stop"),
    ]);
    const sent = flow.sent();
    for (const id of ["home", "set-temp", "settings", "wait-level"])
      await flow.fails("RETAINED", id, { retain: true, payload: 30 });
    await flow.fails("RETAINED", "command", { retain: true, command: "set-heater", payload: "on" });
    assert.deepEqual(sent, []);
    await flow.run("command", { retain: true, command: "set-heater", payload: "off" });
    await flow.run("command", { retain: true, command: "get-heater" });
    for (const id of ["allowed", "set-temp", "stop"]) await flow.run(id, { retain: true, payload: "off" });
  });

  it("refuse a redelivered command, also while it runs and after a redeploy", async () => {
    const nodes = [...bench(), node("home", "pump"), node("aspirate", "pump"), node("dispense", "pump")];
    const flow = await loadFlow(nodes);
    const command = { commandId: randomUUID(), payload: 5 };
    await flow.fails("NOT_HOMED", "aspirate", command);
    await flow.run("home", command);
    assert.deepEqual(await codes([flow.send("aspirate", command), flow.send("aspirate", command)]), [
      "ok",
      "DUPLICATE",
    ]);
    const looped = await flow.run("aspirate", { ...command, parts: { index: 1 } });
    await flow.run("aspirate", looped);
    assert.equal((await flow.run("dispense", command)).lh.held, 10);
    await flow.redeploy(nodes);
    await flow.fails("DUPLICATE", "aspirate", command);
    await flow.fails("INVALID_INPUT", "aspirate", { ...command, commandId: {} });
  });

  it("remember a command when its device is renamed, and forget a home that was not needed", async () => {
    const nodes = [...bench(), node("home", "pump", { onlyIfNeeded: true }), node("aspirate", "pump")];
    const flow = await loadFlow(nodes);
    const command = { commandId: randomUUID(), payload: 5 };
    await flow.run("home");
    await flow.run("home", command);
    await flow.run("aspirate", command);
    await flow.redeploy(nodes.map((each) => (each.name === "pump" ? { ...each, name: "left pump" } : each)));
    await flow.fails("DUPLICATE", "aspirate", command);
    assert.equal((await flow.run("home", command)).lh.skipped, undefined);
  });

  it("name the device of a node with a bad property, and the unit of a failed stroke", async () => {
    const flow = await loadFlow([...bench(), node("aspirate", "pump", { speed: "0" }), node("dispense", "pump")]);
    assert.equal((await flow.fails("CONFIG", "aspirate", { payload: 5 }, /pump: .*speed/)).lh.device, "pump");
    assert.equal((await flow.fails("NOT_HOMED", "dispense", { payload: 5 })).lh.unit, "µL");
  });

  it("give each of a flood of messages to a mute device one outcome, and keep none", async () => {
    const flow = await loadFlow([...bench({ timeout: 10 }), node("read-pressure", "probe"), node("set-temp", "probe")]);
    flow.unit("probe").offline = true;
    const reads = Array.from({ length: 1100 }, () => flow.send("read-pressure"));
    const outcomes = await codes([...reads, flow.send("set-temp", { payload: "off" })]);
    assert.deepEqual(outcomes, [...Array(1001).fill("TIMEOUT"), ...Array(99).fill("QUEUE_FULL"), "TIMEOUT"]);
    assert.equal(flow.seen.caught.length, 1101);
    assert.equal(flow.helper.getNode("probe-id").current().get().device.load, 0);
  });

  it("cancel nothing for a message refused on arrival", async () => {
    const flow = await loadFlow([...bench(), node("home", "pump"), node("aspirate", "pump")]);
    const sending = [flow.send("home"), ...[5, "much", 6].map((payload) => flow.send("aspirate", { payload }))];
    assert.deepEqual(await codes(sending), ["ok", "ok", "INVALID_INPUT", "ok"]);
  });

  it("keep two messages from interleaving between take and release", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump"),
      node("reserve", "pump", { wires: [["aspirate"]] }),
      node("aspirate", "pump", { wires: [["dispense"]] }),
      node("dispense", "pump", { wires: [["release"]] }),
      node("reserve", "pump", { id: "release", action: "release" }),
    ]);
    await flow.run("home");
    const volumes = [];
    flow.unit("pump").moved.add(({ stroke }) => volumes.push(stroke.value));
    const results = await Promise.all([7, 8].map((payload) => flow.run("reserve", { payload })));
    assert.deepEqual(
      [volumes, results.map((msg) => "lhReservation" in msg)],
      [
        [7, 7, 8, 8],
        [false, false],
      ],
    );
    assert.match((await flow.run("release")).lh.warning, /no reservation/);
  });

  it("stop every device whatever msg.device says, and name each heater not confirmed off", async () => {
    const others = [device("mute", "SKtemp", 3), device("meter", "temp-meter", 4), device("board", "pid-board", 5)];
    const flow = await loadFlow([
      ...bench({ timeout: 50 }),
      ...others,
      node("home", "pump"),
      node("aspirate", "pump"),
      node("set-temp"),
      node("stop"),
    ]);
    await flow.run("home");
    for (const name of ["probe", "meter"]) await flow.run("set-temp", { device: name, payload: 40 });
    flow.unit("mute").offline = true;
    const strokes = [1000, 1].map((payload) => flow.send("aspirate", { payload }));
    await until("the plunger", () => flow.unit("pump").isMoving);

    const { lh } = await flow.fails(
      "TIMEOUT",
      "stop",
      { device: "pump" },
      /mute is NOT confirmed off.*board is NOT confirmed off/,
    );
    assert.deepEqual(
      [lh.unconfirmed, await codes(strokes)],
      [
        ["mute", "board"],
        ["STOPPED", "CANCELLED"],
      ],
    );
    assert.deepEqual([flow.unit("probe").setting("heater"), flow.unit("meter").setting("paused")], [false, true]);
  });

  it("name both of two devices at one address, but let a pump and a probe share one on CAN", async () => {
    const onCan = { canBus: "can" };
    const flow = await loadFlow([
      ...bench(),
      device("twin", "SKtemp", 1),
      canBus(),
      ...[device("a", "ESM50UL", 1, onCan), device("b", "SKtemp", 1, onCan), device("meter", "temp-meter", 2, onCan)],
      ...[
        device("c", "ESM50UL", 3, onCan),
        device("d", "ESM250UL", 3, onCan),
        { ...device("e", "SKtemp", 4, onCan), name: "probe" },
      ],
      node("command", undefined, { command: "identify" }),
    ]);
    await flow.fails("CONFIG", "command", { device: "twin" }, /"pump" and "twin"/);
    await flow.fails("CONFIG", "command", { device: "c" }, /"d" and "c"/);
    await flow.fails("CONFIG", "command", { device: "meter" }, /does not speak CAN/);
    await flow.fails("CONFIG", "command", { device: "probe" }, /both named/);
    assert.deepEqual((await flow.run("command", { device: "b" })).payload, { address: 1, type: 18 });
  });
});
