import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { until } from "../../scripts/harness/system";
import { randomFrom, strokeCurve } from "../lib/liquid/made-curves";
import { actionFlow, ask, resultOf } from "./action-flow";
import { serveSimulator } from "./served-simulator";

const DEPLOYS = { Full: "full", "Modified Flows": "flows", "Modified Nodes": "nodes" };
const REFERENCES = {
  device: "lh-device",
  probe: "lh-device",
  liquid: "lh-liquid",
  serialBus: "lh-serial-bus",
  canBus: "lh-can-bus",
};
const deviceNode = (id, model, address, more = {}) => ({
  id,
  type: "lh-device",
  name: `the ${id}`,
  model,
  address,
  serialBus: "bus",
  ...more,
});

/** Moves each node into a subflow of its own, which is given the node's config nodes as properties. */
function inSubflows(actions) {
  const definitions = [];
  const instances = {};
  for (const [id, action] of Object.entries(actions)) {
    const named = Object.keys(REFERENCES).filter((name) => action[name] && action[name] !== "inner");
    const [z, inner] = [`subflow-${id}`, `inner-${id}`];
    definitions.push(
      {
        id: z,
        type: "subflow",
        name: id,
        in: [{ wires: [{ id: inner }] }],
        out: [{ wires: [{ id: inner, port: 0 }] }],
        env: named.map((name) => ({ name, type: REFERENCES[name], value: "" })),
      },
      {
        ...action,
        ...Object.fromEntries(named.map((name) => [name, `\${${name}}`])),
        ...{ id: inner, z, x: 0, y: 0, wires: [[]] },
      },
    );
    const env = named.map((name) => ({ name, type: "conf-type", value: action[name] }));
    instances[id] = { type: `subflow:${z}`, env, ...(action.wires && { wires: action.wires }) };
  }
  return { definitions, instances };
}

const debugNode = (id) => ({ id, type: "debug", z: "tab", x: 0, y: 0, active: true, complete: "true", wires: [] });

describe("deploys in a real Node-RED with its default settings", function () {
  this.timeout(120_000);
  let red, served, can, pump, moves;
  let edits = 0;

  before(async () => {
    [served, can] = await Promise.all([serveSimulator(), serveSimulator("can-gateway")]);
    pump = served.plug("ESM1000UL", 1);
    pump.moved.add((move) => moves.push(move));
    for (const address of [2, 3]) served.plug("SKtemp", address);
    can.plug("SKtemp", 1);
    red = await startNodeRed();
    assert.match(red.log(), /Context store\s*: 'default' \[module=memory\]/);
  });
  beforeEach(() => (moves = []));
  after(async () => {
    await red?.stop();
    served.close();
    can.close();
  });

  /** Each call gives buses with another timeout, so that a deploy replaces them and their devices. */
  const changedBuses = () => [
    { id: "bus", type: "lh-serial-bus", ...served.link, timeout: 150 + (++edits % 2) },
    { id: "can", type: "lh-can-bus", ...can.link, timeout: 150 + (edits % 2) },
  ];
  const devices = (probeAddress = 2) => [
    deviceNode("pump", "ESM1000UL", 1),
    deviceNode("probe", "SKtemp", probeAddress),
  ];
  const liquidThatCommands = (commanded) => ({
    id: "liquid",
    type: "lh-liquid",
    correction: [{ volume: 10, commanded }],
  });
  const nextFrom = (debugId, check = Boolean) => {
    const seen = red.debug(debugId).length;
    return red.waitFor(`a message at ${debugId}`, () => red.debug(debugId).slice(seen).find(check));
  };

  const onPump = (type, more = {}) => ({ type: `lh-${type}`, device: "pump", ...more });
  const onProbe = (type, more = {}) => ({ type: `lh-${type}`, device: "probe", ...more });
  const ACTIONS = {
    home: onPump("home"),
    aspirate: onPump("aspirate", { liquid: "liquid", probe: "probe" }),
    dispense: onPump("dispense", { liquid: "liquid", probe: "probe" }),
    slow: onPump("aspirate", { speed: 100 }),
    mix: onPump("mix", { cycles: 1 }),
    "air-gap": onPump("air-gap"),
    "read-volume": onPump("read-volume"),
    calibrate: onPump("calibrate"),
    reserve: onPump("reserve"),
    stop: onPump("stop", { halt: true }),
    simulate: onPump("simulate", { event: "reset" }),
    "read-pressure": onProbe("read-pressure"),
    "read-level": onProbe("read-level"),
    "read-temp": onProbe("read-temp"),
    "set-temp": onProbe("set-temp"),
    "wait-level": onProbe("wait-level", { timeout: 0.05 }),
    command: onProbe("command", { command: "get-heater" }),
    settings: onProbe("settings"),
    scan: { type: "lh-scan", serialBus: "bus", from: 1, to: 1 },
    watch: onProbe("watch", { command: "get-heater", interval: 200, emit: "always", wires: [["watched"]] }),
    trace: { type: "lh-trace", canBus: "can", wires: [["traced"]] },
    "read-on-can": { type: "lh-read-pressure", device: "can-probe" },
  };

  async function assertEveryNodeWorks(commanded) {
    for (const id of [
      "home",
      "air-gap",
      "read-volume",
      "read-pressure",
      "read-level",
      "read-temp",
      "command",
      "settings",
    ])
      await resultOf(red, id);
    for (const id of ["aspirate", "dispense"]) {
      const { error, lh } = await ask(red, id, { payload: 10 });
      assert.deepEqual([error, lh.commanded, moves.at(-1).stroke.value], [undefined, commanded, commanded]);
      assert.ok(lh.curve.ms.length > 0);
    }
    await resultOf(red, "mix", { payload: 5 });
    await resultOf(red, "calibrate", { payload: [{ volume: 100, mass: 99 }] });
    await resultOf(red, "set-temp", { payload: "off" });
    assert.equal((await resultOf(red, "scan")).length, 1);
    assert.equal((await ask(red, "wait-level")).error.code, "TIMEOUT");
    assert.equal((await ask(red, "simulate")).error.code, "UNSUPPORTED");
    await Promise.all([nextFrom("watched"), nextFrom("traced"), resultOf(red, "read-on-can")]);

    // A stop must reach the strokes that wait, here behind a reservation.
    await resultOf(red, "reserve");
    const before = moves.length;
    const queued = ask(red, "slow", { payload: 100 });
    await red.waitFor("the stroke to wait", () =>
      /^held by/.test(red.statuses.findLast(({ id }) => id.endsWith("slow"))?.text),
    );
    await resultOf(red, "stop");
    assert.deepEqual([(await queued).error?.code, moves.length], ["CANCELLED", before]);
  }

  for (const place of ["on a tab", "in a subflow"]) {
    const flows = (buses, commanded) => {
      const { definitions = [], instances = ACTIONS } = place === "in a subflow" ? inSubflows(ACTIONS) : {};
      const onCan = deviceNode("can-probe", "SKtemp", 1, { serialBus: "", canBus: "can" });
      const others = [liquidThatCommands(commanded), debugNode("watched"), debugNode("traced")];
      return actionFlow([...buses, ...devices(), onCan, ...others, ...definitions], instances);
    };

    for (const [name, type] of Object.entries(DEPLOYS)) {
      it(`${name}: every node ${place} uses the new bus, device and liquid`, async () => {
        await red.deploy(flows(changedBuses(), 11));
        await resultOf(red, "read-volume");
        const buses = changedBuses();
        await red.deploy(flows(buses, 12), type);
        await assertEveryNodeWorks(12);

        await red.deploy(flows(buses, 13), type);
        assert.equal((await ask(red, "aspirate", { payload: 10 })).lh.commanded, 13);
      });
    }
  }

  for (const [name, type] of Object.entries(DEPLOYS)) {
    it(`${name}: a device inside a subflow moves to the bus that replaced its own`, async () => {
      const flows = () => {
        const { definitions, instances } = inSubflows({ read: { type: "lh-read-pressure", device: "inner" } });
        definitions[0].env = [{ name: "line", type: "lh-serial-bus", value: "" }];
        instances.read.env = [{ name: "line", type: "conf-type", value: "bus" }];
        const inner = deviceNode("inner", "SKtemp", 2, { z: "subflow-read", serialBus: "${line}" });
        return actionFlow([...changedBuses(), ...definitions, inner], instances);
      };
      await red.deploy(flows());
      await resultOf(red, "read");
      await red.deploy(flows(), type);
      assert.equal(typeof (await resultOf(red, "read")), "number");
    });

    it(`${name}: learned curves are kept, on a tab and in a subflow`, async () => {
      const random = randomFrom(3);
      const stroke = () => ({ lh: { profile: name, curve: strokeCurve(random) } });
      const flows = (label) => {
        const check = { type: "lh-check-curve", name: label };
        const { definitions, instances } = inSubflows({ inside: check });
        return actionFlow(definitions, { check, ...instances });
      };
      await red.deploy(flows("before"));
      for (const id of ["check", "inside"])
        await Promise.all(Array.from({ length: 20 }, () => resultOf(red, id, { action: "learn", ...stroke() })));
      await red.deploy(flows("after"), type);
      for (const id of ["check", "inside"]) {
        const { lh } = await ask(red, id, stroke());
        assert.deepEqual([lh.verdict, lh.learned], ["ok", 20]);
      }
      assert.ok(!existsSync(join(red.userDir, "context")));
    });

    for (const fate of ["disabled", "deleted"]) {
      it(`${name}: the bus and devices of a ${fate} tab leave their port, address and name to those in use`, async () => {
        const [bus] = changedBuses();
        const oldConfigs = [
          { ...bus, id: "old-bus" },
          deviceNode("old-probe", "SKtemp", 2, { name: "the probe", serialBus: "old-bus" }),
        ];
        const oldTab = (disabled) => [
          { id: "old-tab", type: "tab", disabled },
          { id: "old-read", type: "lh-read-pressure", device: "old-probe", z: "old-tab", x: 0, y: 0, wires: [] },
        ];
        await red.deploy([...oldConfigs, ...oldTab(false)]);
        await red.waitFor("the old bus", () => red.status("old-read")?.text === "port open");

        const logged = red.log().length;
        const unused = [deviceNode("twin", "SKtemp", 2), deviceNode("spare", "SKtemp", 3)];
        const configs = [...oldConfigs, ...(fate === "disabled" ? oldTab(true) : []), bus, ...unused, ...devices()];
        const actions = {
          read: onProbe("read-pressure"),
          any: { type: "lh-read-pressure" },
          stop: { type: "lh-stop" },
        };
        await red.deploy(actionFlow(configs, actions), type);
        await resultOf(red, "read");
        for (const device of ["the probe", "the spare"]) await resultOf(red, "any", { device });
        assert.equal((await ask(red, "any", { device: "the twin" })).error.code, "CONFIG");
        const { error, lh } = await ask(red, "stop");
        assert.equal(error, undefined);
        assert.match(lh.warning, /No stop went to .*the twin/);
        assert.doesNotMatch(red.log().slice(logged), /both use|also named/);
      });
    }
  }

  it("Modified Nodes: a watch started by msg.device follows its bus and address, and reports a device that is gone", async () => {
    const watch = { type: "lh-watch", command: "get-target", interval: 50, wires: [["watched"], ["online"]] };
    const flows = (configs) =>
      actionFlow([...changedBuses(), ...configs, debugNode("watched"), debugNode("online")], {
        watch,
        set: { type: "lh-command", command: "set-target" },
      });
    const reading = (celsius) => nextFrom("watched", ({ payload }) => payload === celsius);
    const set = (device, payload) => resultOf(red, "set", { device, payload });
    await red.deploy(flows([...devices(2), deviceNode("spare", "SKtemp", 3)]));
    await Promise.all([set("the probe", 31), set("the spare", 33)]);
    await Promise.all([reading(31), red.inject("ask-watch", { payload: "start", device: "the probe" })]);

    await red.deploy(flows(devices(2)), "nodes");
    await Promise.all([reading(32), set("the probe", 32)]);
    await Promise.all([reading(33), red.deploy(flows(devices(3)), "nodes")]);

    await red.deploy(flows([]), "nodes");
    await until("the offline report", () => red.debug("online").at(-1).payload === false);
    await until("a red status", () => red.status("watch").text === "CONFIG");
    await Promise.all([reading(32), red.deploy(flows(devices(2)), "nodes")]);
  });
});
