import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { until } from "../../scripts/harness/system";
import { bench, idOf, loadFlow, newDataDir, node, unloadFlow } from "../support/flow";

const PLATE = "Source Well;Destination Well;Volume (µL)\r\nA01;B01;10\r\nA01;B02;20\r\n";
const answered = { handOff: true, wires: [["out0"], ["out1", "continue"], ["out2"]] };
const quiet = { wires: [[]] };

async function homed(nodes, settings?) {
  const flow = await loadFlow([...bench(), node("home", "pump"), node("history"), ...nodes], settings);
  await flow.run("home");
  return flow;
}
const history = async (flow, msg = {}) => (await flow.run("history", msg)).payload;
const places = (flow) => flow.seen.out1.map(({ payload }) => payload.well ?? payload.at);

describe("the transfer node", () => {
  afterEach(unloadFlow);

  it("hands off with copies of the message, and ends with the volume", async () => {
    const flow = await homed([node("transfer", "pump", answered), node("continue", undefined, quiet)]);
    const sent = { payload: "20 µL", from: "a01", fromPlate: "P01", to: 7, topic: "t", error: { message: "old" } };
    const { payload, topic, lh, lhReservation, lhStep } = await flow.run("transfer", sent);
    assert.deepEqual(
      [payload, topic, lh.delivered, lh.heldBefore, lhReservation, lhStep],
      [20, "t", 20, 0, undefined, undefined],
    );
    const [source, destination] = flow.seen.out1;
    assert.deepEqual(source.payload, { at: "source", plate: "P01", well: "A1", row: 1, column: 1 });
    assert.deepEqual(destination.payload, { at: "destination", well: "7" });
    assert.deepEqual([destination.topic, destination.lh.command, destination.lh.held], ["t", "aspirate", 20]);
    await flow.fails("INVALID_INPUT", "continue", { lhStep: source.lhStep }, /no hand-off is waiting/);
  });

  it("fails its step for a message with an error, and says what was delivered", async () => {
    const flow = await homed([node("transfer", "pump", { handOff: true }), node("continue", undefined, quiet)]);
    const failing = flow.fails("INCOMPLETE", "transfer", { payload: 20 }, /the stage is stuck/);
    for (const [index, more] of [{}, { error: { message: "the stage is stuck" } }].entries()) {
      await until("a hand-off", () => flow.seen.out1[index]);
      flow.helper.getNode("continue").receive({ lhStep: flow.seen.out1[index].lhStep, ...more });
    }
    const { lh } = await failing;
    assert.deepEqual([lh.cause, lh.delivered, lh.mayHaveMoved], ["CANCELLED", 0, true]);
    const refused = await flow.fails("UNFINISHED", "transfer", { payload: 20 });
    assert.deepEqual([refused.lh.delivered, refused.lh.mayHaveMoved], [0, false]);
  });

  it("tells a redelivery how the first ended, also in the next process", async () => {
    const nodes = [node("transfer", "pump")];
    const first = await homed(nodes);
    await first.run("transfer", { payload: 20, commandId: 7 });
    await unloadFlow();
    await homed([]);
    await unloadFlow();
    const second = await homed(nodes, { dataDir: first.dataDir });
    const { lh } = await second.fails("DUPLICATE", "transfer", { payload: 20, commandId: "7" });
    assert.deepEqual([lh.first.outcome, lh.first.payload, Date.parse(lh.first.time) > 0], ["ok", 20, true]);
  });
});

describe("the worklist node", () => {
  afterEach(unloadFlow);
  const worklist = [node("worklist", "pump", answered), node("continue", undefined, quiet)];

  it("runs a file, telling of each row", async () => {
    const flow = await homed(worklist);
    const { payload } = await flow.run("worklist", { payload: Buffer.from(PLATE), runId: "r1" });
    assert.deepEqual([payload.runId, payload.state, payload.done, payload.volume], ["r1", "done", 2, 30]);
    assert.deepEqual(payload.rows[1], { line: 3, volume: 20, state: "done", from: "A1", to: "B2" });
    assert.deepEqual(places(flow), ["A1", "B1", "A1", "B2"]);
    assert.deepEqual(
      flow.seen.out2.map(({ payload: { done, row } }) => `${done} ${row.to}`),
      ["1 B1", "2 B2"],
    );
    const { lh } = await flow.fails("DUPLICATE", "worklist", { payload: PLATE, runId: "r1" });
    assert.equal(lh.first.outcome, "ok");
  });

  it("checks a file without the pump, and lists its bad rows", async () => {
    const flow = await loadFlow([...bench(), node("worklist", "pump")]);
    const { payload } = await flow.run("worklist", { payload: PLATE, action: "check" });
    assert.deepEqual([payload.state, payload.loads, payload.columns.to], ["checked", 2, "Destination Well"]);
    await flow.fails("CONFIG", "worklist", { payload: PLATE }, /one well/);
    const { lh } = await flow.fails("INVALID_INPUT", "worklist", { payload: `${PLATE}A01;B03;\r\nA01;B04;1.5\r\n` });
    assert.deepEqual(
      lh.problems.map(({ line }) => line),
      [4, 5],
    );
    await flow.fails("INVALID_INPUT", "worklist", { action: "resume" }, /no unfinished run/);
  });

  it("pauses, waits through a deploy, and resumes from a node that has no wires for hand-offs", async () => {
    const nodes = [
      ...worklist,
      node("worklist", "pump", { id: "resume", action: "resume", wires: [["out0"], [], []] }),
    ];
    const flow = await homed(nodes);
    void flow.send("worklist", { payload: PLATE });
    await until("the first hand-off", () => flow.seen.out1[0]);
    const { msg } = await flow.send("worklist", { action: "pause" }, ["out2"]);
    assert.deepEqual([msg.payload.state, msg.payload.done], ["paused", 1]);
    await flow.redeploy([...bench(), node("home", "pump"), ...nodes]);
    await flow.run("home");
    await flow.fails("UNFINISHED", "worklist", { payload: PLATE });
    await flow.fails("INVALID_INPUT", "resume", { runId: "another" });
    assert.equal((await flow.run("resume")).payload.done, 2);
    assert.deepEqual(places(flow), ["A1", "B1", "A1", "B2"]);
  });

  it("refuses a run where the journal cannot be written, while strokes go on with a warning", async () => {
    const file = join(newDataDir(), "file");
    writeFileSync(file, "");
    const flow = await homed([...worklist, node("aspirate", "pump")], { dataDir: file });
    await flow.fails("CONFIG", "worklist", { payload: PLATE }, /needs the journal/);
    assert.match((await flow.run("aspirate", { payload: 5, commandId: "a" })).lh.warning, /cannot be written/);
  });
});

describe("a slip in wiring", () => {
  afterEach(unloadFlow);

  it("is refused where a hand-off comes back to its own node", async () => {
    const looped = { handOff: true, wires: [["out0"], ["transfer"]] };
    const flow = await homed([node("transfer", "pump", { ...looped, volume: "5", volumeType: "num" })]);
    await flow.fails("CONFIG", "transfer", {}, /to a continue node/);
  });

  it("is warned of, once, where output 2 is wired and hand-offs are off", async () => {
    const flow = await homed([node("transfer", "pump")]);
    for (const payload of [5, 5]) await flow.run("transfer", { payload });
    assert.equal(flow.helper.getNode("transfer").warn.args.filter(([text]) => /handOff is off/.test(text)).length, 1);
  });

  it("is named where a worklist gets a word, a path or one line", async () => {
    const flow = await loadFlow([...bench(), node("worklist", "pump")]);
    await flow.fails("INVALID_INPUT", "worklist", { payload: "pause" }, /in msg.action/);
    await flow.fails("INVALID_INPUT", "worklist", { payload: "/data/plate.csv" }, /not its name/);
    await flow.fails("INVALID_INPUT", "worklist", { payload: "A1,B1,5", parts: { index: 1 } }, /single Buffer/);
  });
});

describe("the history node", () => {
  afterEach(unloadFlow);

  it("gives strokes, writes and stops, oldest first, narrowed by the message", async () => {
    const nodes = [node("aspirate", "pump"), node("set-temp", "probe"), node("stop")];
    const flow = await homed([...nodes, node("history", "probe", { id: "csv", format: "csv" })]);
    const { lh } = await flow.run("aspirate", { payload: 10, commandId: "=a" });
    await flow.run("set-temp", { payload: 30, commandId: "温度" });
    await flow.run("stop");
    const entries = await history(flow);
    assert.deepEqual(
      entries.map(({ command }) => command),
      ["home", "aspirate", "set-target", "stop", "stop"],
    );
    const { time, ...aspirate } = entries[1];
    const expected = { device: "pump", command: "aspirate", value: 10, commandId: "=a", simulated: true };
    assert.deepEqual(aspirate, { ...expected, deviceId: idOf("pump"), heldBefore: 0, held: 10, outcome: "ok" });
    assert.ok(time <= lh.time);
    assert.deepEqual(await history(flow, { commandId: "=a" }), [entries[1]]);
    assert.deepEqual(await history(flow, { since: time, until: Date.parse(time) }), [entries[1]]);
    await flow.fails("INVALID_INPUT", "history", { since: "1/2/2030" });
    const [, target, stop] = (await flow.run("csv")).payload.split("\r\n");
    assert.deepEqual([/,probe,set-target,30,ok,.*温度/.test(target), /,probe,stop,/.test(stop)], [true, true]);
    assert.match(readdirSync(join(flow.dataDir, "journal")).join(), /\.jsonl/);
  });
});

describe("a commandId in a loop around a Split", () => {
  afterEach(unloadFlow);

  it("is refused with the way to give each round its id", async () => {
    const flow = await homed([node("aspirate", "pump")]);
    const part = () => ({ payload: 5, commandId: "wash", parts: { index: 0 } });
    await flow.run("aspirate", part());
    await flow.fails("DUPLICATE", "aspirate", part(), /give each round an id of its own/);
  });
});
