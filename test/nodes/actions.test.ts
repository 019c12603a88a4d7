import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { bench, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";

describe("the action nodes", () => {
  afterEach(unloadFlow);

  it("give each stroke's result, and what the pump then holds", async () => {
    const flow = await loadFlow([
      ...bench(),
      ...["aspirate", "dispense", "read-volume", "air-gap"].map((type) => node(type, "pump")),
      node("home", "pump", { onlyIfNeeded: true }),
      node("mix", "pump", { cycles: "2", speed: "900" }),
    ]);
    const moves = [];
    flow.unit("pump").moved.add(({ stroke, speeds }) => moves.push([stroke.name, stroke.value, speeds.dispense]));
    await flow.fails("NOT_HOMED", "aspirate", { payload: 5 });
    assert.equal((await flow.run("air-gap", await flow.run("home", { payload: "kept" }))).payload, "kept");

    const { payload, lh } = await flow.run("aspirate", { payload: Buffer.from("30 µL"), lh: { stale: true } });
    assert.deepEqual([payload, lh.held, lh.free, lh.unit, lh.stale], [30, 40, 960, "µL", undefined]);
    await flow.run("home");
    assert.equal((await flow.run("mix", { payload: 9 })).payload, 9);
    const volume = await flow.run("read-volume");
    assert.deepEqual([volume.payload, volume.lh.free, volume.lh.status], [40, 960, "idle"]);
    assert.equal((await flow.run("dispense", { payload: " ALL " })).payload, 40);
    assert.deepEqual(
      moves.map(([name]) => name),
      ["home", "leading-air-gap", "aspirate", "mix", "dispense"],
    );
    assert.deepEqual(moves.slice(3), [
      ["mix", { volume: 9, cycles: 2 }, 900],
      ["dispense", "all", 500],
    ]);
  });

  it("apply a liquid class, and record the curve of a probe on another bus", async () => {
    const correction = [
      { volume: 10, commanded: 12 },
      { volume: 30, commanded: 34 },
    ];
    const flow = await loadFlow([
      ...bench(),
      { id: "can", type: "lh-can-bus", link: "simulated" },
      device("far", "SKtemp", 1, { canBus: "can" }),
      { id: "liquid", type: "lh-liquid", name: "serum", aspirateSpeed: "100", dispenseSpeed: "300", correction },
      node("home", "pump"),
      node("aspirate", "pump", { liquid: "liquid", probe: idOf("far"), speed: "200" }),
      node("dispense", "pump", { liquid: "liquid" }),
    ]);
    await flow.run("home");
    const { payload, lh } = await flow.run("aspirate", { payload: 20 });
    assert.deepEqual([payload, lh.commanded, lh.held, lh.profile], [20, 23, 23, "aspirate 20 µL at 200 µL/s, serum"]);
    assert.ok(lh.curve.ms.length > 1);
    await flow.fails("INVALID_INPUT", "dispense", { payload: 5 });
    assert.equal((await flow.run("dispense", { payload: "all" })).payload, 23);
    assert.equal(flow.unit("pump").lastMove.speeds.dispense, 300);
  });

  it("run any command by name, and name the nearest to an unknown one", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("command"),
      node("command", "probe", { id: "aside", command: "get-window", output: "probe.window" }),
    ]);
    const run = (name, command, payload?) => flow.run("command", { device: name, command, payload });
    assert.equal((await run("probe", "set-steady-pid", '{"p":1,"i":"2","d":3}')).payload, '{"p":1,"i":"2","d":3}');
    assert.deepEqual((await run("probe", "get-steady-pid")).payload, { p: 1, i: 2, d: 3 });
    assert.ok((await run("pump", "list-commands")).payload.includes("get-home-speed"));
    assert.deepEqual((await flow.run("aside")).probe, { window: 1 });
    await flow.fails("UNSUPPORTED", "command", { device: "probe", command: "get-presure" }, /nearest are get-pressure/);
    await flow.fails("UNSUPPORTED", "command", { device: "probe", command: "constructor" });
    await flow.fails(
      "UNSUPPORTED",
      "command",
      { device: "probe", command: "set-level-streaming", payload: true },
      /RS-485/,
    );
    await flow.fails("UNSUPPORTED", "command", {
      device: "probe",
      command: "set-level-output",
      payload: { inverted: 0, report: 1 },
    });
    await flow.fails(
      "INVALID_INPUT",
      "command",
      { device: "probe", command: "set-steady-pid", payload: { p: 1, i: 2 } },
      /\.d is empty/,
    );
    await flow.fails("INVALID_INPUT", "command", { device: "probe", command: "set-target", payload: 61 });
    await flow.fails("INVALID_INPUT", "command", { device: "probe" });
  });

  it("start the axis once the level sensor is armed, and go on at the surface", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("wait-level", "probe", { wires: [["read-level"], ["simulate"]] }),
      node("simulate", "probe", { event: "enter-liquid", wires: [["out1"]] }),
      node("read-level", "probe"),
    ]);
    const { payload, lh } = await flow.run("wait-level", { topic: "A1" });
    assert.deepEqual(
      [payload, lh.capacitance > 7000, flow.seen.out1.map(({ topic }) => topic)],
      ["entered", true, ["A1"]],
    );
  });

  it("scan, back up and restore", async () => {
    const flow = await loadFlow([
      ...bench({ timeout: 40 }),
      node("scan", undefined, { serialBus: "bus", to: "2" }),
      ...["backup", "restore"].map((action) => node("settings", "probe", { id: action, action })),
    ]);
    assert.deepEqual((await flow.run("scan")).payload, [
      { address: 1, kind: "pump" },
      { address: 2, kind: "probe" },
    ]);
    const backup = await flow.run("backup");
    flow.unit("probe").store("window", 3);
    assert.deepEqual((await flow.run("restore", backup)).payload, [{ name: "window", device: 3, backup: 1 }]);
  });

  it("trace each frame with its meaning", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("trace", undefined, { serialBus: "bus", wires: [["out1"]] }),
      node("command", "pump"),
    ]);
    await flow.run("command", { command: "get-backlash" });
    // The pump is identified first, by its volume.
    const frames = () => flow.seen.out1.filter(({ payload }) => payload.command !== "identify");
    await until("both frames", () => frames().length === 2);
    assert.deepEqual(
      frames().map(({ payload }) => ({ ...payload, time: typeof payload.time })),
      [
        { time: "number", direction: "tx", raw: ">01r7698", device: "pump", command: "get-backlash", value: undefined },
        { time: "number", direction: "rx", raw: ">01r00F0C1F3", device: "pump", command: "get-backlash", value: 240 },
      ],
    );
  });

  it("watch from the deploy on, under start and stop", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("watch", "probe", { command: "get-target", interval: "10" }),
      node("watch", "probe", { id: "bad", command: "set-heater" }),
    ]);
    await until("a reading", () => flow.seen.out0.length === 1);
    assert.deepEqual(
      [flow.seen.out0[0].payload, flow.seen.out0[0].lh.unit, flow.seen.out1[0].payload],
      [37, "°C", true],
    );
    await flow.fails("CONFIG", "bad", { payload: "start" });
    await flow.fails("INVALID_INPUT", "watch", { payload: "pause" });
    void flow.send("watch", { payload: "stop" });
    assert.equal(flow.statuses("watch").at(-1).text, "stopped");
    flow.unit("probe").store("target", 40);
    void flow.send("watch", { payload: Buffer.from("Start") });
    await until("the new reading", () => flow.seen.out0.at(-1).payload === 40);
  });

  it("simulate only on a simulated bus, and name a missing port in red", async () => {
    const flow = await loadFlow([
      ...bench({ link: "serial", path: "/dev/no-such-port" }),
      node("simulate", "pump"),
      node("home", "pump"),
    ]);
    await flow.fails("UNSUPPORTED", "simulate", { payload: "clog" });
    await flow.fails("NOT_CONNECTED", "home", {}, /no-such-port/);
    assert.deepEqual(flow.statuses("home").at(-1), { fill: "red", shape: "ring", text: "no port: check path" });
  });
});
