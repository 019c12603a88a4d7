import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { createRequire } from "node:module";
import path from "node:path";
import helper from "node-red-node-test-helper";
import manifest from "../../package.json";
import { runtimeState } from "../../nodes/common/config/runtime-state";

const load = createRequire(__filename);
helper.init(load.resolve("node-red"));

const CORE = ["common/25-catch", "common/24-complete", "common/20-inject", "sequence/17-split", "function/15-change"];

function modules() {
  const ours = Object.values(manifest["node-red"].nodes)
    .map((built) => path.join(__dirname, "../..", built.replace("dist/", "").replace(/js$/, "ts")))
    .filter((file) => existsSync(file));
  return [...ours, ...CORE.map((name) => `@node-red/nodes/core/${name}.js`)].map((file) => load(file));
}

export const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const bus = (more = {}) => ({ id: "bus", type: "lh-serial-bus", link: "simulated", ...more });
export const canBus = (more = {}) => ({ id: "can", type: "lh-can-bus", link: "simulated", ...more });
/** Node-RED takes a config node whose name is an id for one that refers to it. */
export const idOf = (name) => name && `${name}-id`;
export const device = (name, model, address, more = {}) => ({
  id: idOf(name),
  name,
  type: "lh-device",
  model,
  address,
  ...("canBus" in more ? {} : { serialBus: "bus" }),
  ...more,
});
/** A simulated RS-485 line with `pump` (1000 µL) and `probe`. */
export const bench = (more = {}) => [bus(more), device("pump", "ESM1000UL", 1), device("probe", "SKtemp", 2)];
/** `node("aspirate", "pump")` is an lh-aspirate with the id `aspirate`. */
export const node = (type, deviceName?, more = {}) => ({
  id: type,
  type: `lh-${type}`,
  device: idOf(deviceName),
  ...more,
});

const CONFIG_TYPES = ["lh-serial-bus", "lh-can-bus", "lh-device", "lh-liquid"];

/** Puts the nodes on a tab, with a Catch node, and a sink on each output that has no wires. */
function complete(nodes) {
  const placed = nodes.map((each) =>
    CONFIG_TYPES.includes(each.type) ? each : { z: "tab", x: 0, y: 0, wires: [["out0"], ["out1"], ["out2"]], ...each },
  );
  const sinks = ["out0", "out1", "out2", "caught"].map((id) => ({
    id,
    type: "helper",
    z: "tab",
    x: 0,
    y: 0,
    wires: [],
  }));
  return [
    { id: "tab", type: "tab" },
    ...placed,
    ...sinks,
    { id: "catch", type: "catch", z: "tab", x: 0, y: 0, wires: [["caught"]] },
  ];
}

let messages = 0;
let scratch;

/** A folder for the journal and the curves, which goes when the tests end. */
export function newDataDir() {
  if (!scratch) process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
  scratch ??= mkdtempSync(path.join(tmpdir(), "lh-data-"));
  return mkdtempSync(path.join(scratch, "flow-"));
}

/** Loads the nodes into Node-RED's test helper. Call `afterEach(unloadFlow)`. */
export async function loadFlow(nodes, { dataDir = newDataDir(), ...settings } = {}) {
  let state;
  const takeState = (RED) => (state = runtimeState(RED));
  helper.settings({ liquidHandling: { dataDir }, ...settings });
  await helper.load([takeState, ...modules()], complete(nodes));
  const waiting = new Map();
  /** Every message that has reached a sink, by sink. */
  const seen = { out0: [], out1: [], out2: [], caught: [] };
  const listening = new WeakSet();
  const listen = () => {
    for (const sink of Object.keys(seen)) {
      const target = helper.getNode(sink);
      if (listening.has(target)) continue;
      listening.add(target);
      target.on("input", (msg) => {
        seen[sink].push(msg);
        const waiter = waiting.get(msg._msgid);
        if (waiter?.sinks.includes(sink)) waiter.resolve({ msg, sink });
      });
    }
  };
  listen();

  const flow = {
    seen,
    dataDir,
    state,
    helper,
    /** Resolves with `{msg, sink}` when the message reaches one of the sinks. */
    send(id, msg = {}, sinks = ["out0", "out1", "caught"]) {
      const message = { _msgid: `m${++messages}`, ...msg };
      return new Promise((resolve) => {
        waiting.set(message._msgid, { sinks, resolve });
        helper.getNode(id).receive(message);
      });
    },
    /** Gives the message from the first output, and fails on an error. */
    async run(id, msg = {}) {
      const outcome = await flow.send(id, msg, ["out0", "caught"]);
      assert.equal(outcome.sink, "out0", outcome.msg.error?.message);
      return outcome.msg;
    },
    /** Gives the caught message, and fails on success or another code. */
    async fails(code, id, msg = {}, text?) {
      const outcome = await flow.send(id, msg, ["out0", "caught"]);
      assert.equal(
        outcome.msg.error?.code,
        code,
        outcome.msg.error?.message ?? `it gave ${JSON.stringify(outcome.msg.payload)}`,
      );
      if (text) assert.match(outcome.msg.error.message, text);
      return outcome.msg;
    },
    async redeploy(next, kind = "full") {
      await helper.setFlows(complete(next), kind);
      listen();
    },
    /** The bus, and its simulator if it has one. */
    bus: (id = "bus") => [...state.buses].find((open) => open.bus.name === id),
    /** The simulated device behind a device node (see lib/sim). */
    unit(name) {
      const { device: deployed } = helper.getNode(idOf(name)).current().get();
      const { simulator } = [...state.buses].find((open) => open.bus === deployed.bus);
      return simulator.plug(deployed.model, deployed.address);
    },
    /** Collects the raw frames that a bus sends from now on. */
    sent(id = "bus") {
      const frames = [];
      flow.bus(id).bus.traced.add(({ direction, raw }) => direction === "tx" && frames.push(raw));
      return frames;
    },
    statuses: (id) =>
      helper
        .getNode(id)
        .status.getCalls()
        .filter((call) => call.thisValue.id === id)
        .map((call) => call.args[0]),
  };
  return flow;
}

export const unloadFlow = () => helper.unload();
