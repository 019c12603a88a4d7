import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import helper from "node-red-node-test-helper";
import { SIDEBAR_ROUTES as ROUTES } from "../../nodes/sidebar/api";
import { until } from "../../scripts/harness/system";
import { bench, canBus, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";

const CAN = { canBus: "can" };
const STATE = { command: "get-state" };

const ask = async (route: string, body: object) => (await helper.request().post(`/${route}`).send(body)).body;
const detail = async () => (await ask(ROUTES.overview, { device: idOf("pump"), view: "worklist" })).detail;

async function run(task: string, name: string, more = {}, route: string = ROUTES.act) {
  const request = { id: randomUUID(), task, device: idOf(name), ...more };
  let state = await ask(route, request);
  while (state.is === "running") state = await ask(ROUTES.task, request);
  return state;
}

async function done(...what: Parameters<typeof run>) {
  const state = await run(...what);
  assert.equal(state.is, "done", state.failure?.message);
  return state.result;
}

describe("the sidebar's tasks", function () {
  this.timeout(60_000);
  afterEach(unloadFlow);

  it("free a reservation, so that what waited goes on", async () => {
    const flow = await loadFlow([...bench(), node("reserve", "pump", { name: "Prep" }), node("aspirate", "pump")]);
    await done("home", "pump");
    await flow.run("reserve");
    const waiting = flow.run("aspirate", { payload: 10 });
    await until("a waiting stroke", async () => (await detail()).waitingCount === 1);
    const { holder, since } = (await detail()).reservation;
    assert.match(holder, /Prep/);
    assert.equal((await run("free", "pump", { since: since - 1 })).failure.code, "INVALID_INPUT");
    assert.equal(await done("free", "pump", { since }), true);
    assert.equal((await waiting).payload, 10);
    assert.equal((await detail()).reservation, undefined);
  });

  it("read a device for the first time while strokes wait behind an idle reservation", async () => {
    const flow = await loadFlow([...bench(), node("reserve", "pump"), node("aspirate", "pump")]);
    await flow.run("reserve");
    void flow.send("aspirate", { payload: 10 });
    await until("a waiting stroke", () => helper.getNode(idOf("pump")).current().get().device.load === 1);
    await until("the probe's reading", async () => {
      const { devices } = await ask(ROUTES.overview, {});
      return devices.find(({ id }) => id === idOf("probe")).state;
    });
  });

  it("switch a heater off, and refuse that for the PID board", async () => {
    const flow = await loadFlow([...bench(), device("board", "pid-board", 3), node("command", "probe", STATE)]);
    await done("heat", "probe", { value: "37" });
    assert.equal((await flow.run("command")).payload.heater, true);
    await done("off", "probe");
    assert.equal((await flow.run("command")).payload.heater, false);
    assert.equal((await run("off", "board")).failure.code, "UNSUPPORTED");
  });

  for (const wire of ["RS-485", "CAN"]) {
    const onCan = [canBus(), device("pump", "ESM1000UL", 1, CAN), device("probe", "SKtemp", 2, CAN)];
    const devices = wire === "CAN" ? onCan : bench();

    it(`save a setting on ${wire}, so that it outlasts a power cut`, async () => {
      const flow = await loadFlow([...devices, node("simulate", "pump", { event: "power-cut" })]);
      const speedAfterPowerCut = async () => {
        await flow.run("simulate");
        return (await done("backup", "pump")).settings["aspirate-speed"];
      };
      await done("write", "pump", { name: "aspirate-speed", value: 77 });
      assert.notEqual(await speedAfterPowerCut(), 77);
      await done("write", "pump", { name: "aspirate-speed", value: 77 });
      await done("save", "pump");
      assert.equal(await speedAfterPowerCut(), 77);
    });

    it(`change an address on ${wire}, with no warning to edit the node`, async () => {
      await loadFlow(devices);
      const { result, warning } = await run("address", "probe", { value: 5 });
      assert.deepEqual([result, warning], [{ from: 2, to: 5, saved: true }, undefined]);
    });
  }

  it("dose and read the settings on CAN", async () => {
    await loadFlow([canBus(), device("pump", "ESM1000UL", 1, CAN), device("probe", "SKtemp", 2, CAN)]);
    await done("home", "pump");
    assert.equal(await done("aspirate", "pump", { value: 30 }), 30);
    assert.equal(await done("dispense", "pump", { value: "all" }), 30);
    assert.match(await ask(ROUTES.csv, { device: idOf("pump") }), /,aspirate,/);
    for (const name of ["pump", "probe"]) {
      const settings = await done("settings", name, {}, ROUTES.read);
      assert.ok(settings.length > 2 && settings.every(({ value }) => value !== undefined), name);
    }
  });

  describe("on a run that was stopped in the dispense of its first row", () => {
    let flow;
    const wells = async () => (await detail()).run.plates[0].wells.map(({ state }) => state);

    // A resume needs `RED.hooks`, which the test helper leaves out of its runtime.
    const load = createRequire(__filename);
    const registry = load("@node-red/registry/lib/util");
    const { init } = registry;
    before(() => (registry.init = (runtime) => init({ ...runtime, hooks: load("@node-red/util").hooks })));
    after(() => (registry.init = init));

    beforeEach(async () => {
      flow = await loadFlow([
        ...bench(),
        node("worklist", "pump", { handOff: true, wires: [["out0"], ["continue"], []] }),
        node("continue", undefined, { wires: [] }),
      ]);
      await done("home", "pump");
      await done("write", "pump", { name: "dispense-speed", value: 10 });
      const ended = flow.send("worklist", { payload: ["A1", "A2"].map((to) => ({ volume: 100, from: "H1", to })) });
      await until("the dispense", async () => {
        const { devices } = await ask(ROUTES.overview, {});
        return devices.some(({ stroke }) => stroke === "dispense");
      });
      await ask(ROUTES.stop, {});
      await ended;
      await done("write", "pump", { name: "dispense-speed", value: 500 });
    });

    it("show why the worklist node refuses a resume", async () => {
      assert.equal((await run("resume", "pump")).failure.code, "OUTCOME_UNKNOWN");
      assert.deepEqual(await wells(), ["doubtful", "pending"]);
      assert.equal((await run("resume", "pump", { value: "repeat" })).failure.code, "NOT_HOMED");
    });

    for (const [choice, state] of Object.entries({ skip: "skipped", repeat: "done" })) {
      it(`${choice} the doubtful row`, async () => {
        await done("home", "pump");
        await done("resume", "pump", { value: choice, runId: (await detail()).run.runId });
        await until("the report", () => flow.seen.out0.length === 1);
        assert.deepEqual(await wells(), [state, "done"]);
      });
    }

    it("cancel the run that is shown, and no other", async () => {
      assert.equal((await run("cancel", "pump", { runId: "earlier" })).failure.code, "INVALID_INPUT");
      await done("cancel", "pump", { runId: (await detail()).run.runId });
      assert.equal((await detail()).run.state, "cancelled");
      assert.equal((await run("resume", "pump", { value: "skip" })).failure.code, "INVALID_INPUT");
    });
  });
});
