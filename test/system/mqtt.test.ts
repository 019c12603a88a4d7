import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { connectClient } from "../examples/mqtt-client";
import { instrument, operate, readSample } from "../examples/samples";
import { startMosquitto } from "../support/mosquitto";
import { cleanupAfterEach, needsTool } from "../support/tools";

const FLOW = instrument(readSample("14 MQTT"));
const dose = (commandId: string, volume: number) => ({ commandId, action: "dose", volume });
const dosed = (...volumes: number[]) => [
  "home",
  ...volumes.flatMap((volume) => [`aspirate ${volume}`, `dispense ${volume}`]),
];

describe("the MQTT sample on Mosquitto", () => {
  const later = cleanupAfterEach();
  let url: string;

  beforeEach(async function () {
    url = await startMosquitto(needsTool(this, "mosquitto"), later);
  });

  async function connect() {
    const client = await connectClient(url);
    later(client.close);
    return client;
  }

  /** A Node-RED of its own, with its pump homed. `level` is how the name shows in topics. */
  async function startBench(client, name: string, level = name) {
    const red = await startNodeRed({ flows: FLOW, env: { LH_MQTT_URL: url, LH_BENCH: name } });
    later(red.stop);
    const topics = client.bench(level);
    await topics.sees("online/pump", "true");
    assert.equal((await topics.ask({ commandId: "h", action: "home" })).result, "done");
    return { ...topics, ...operate(red, FLOW), red };
  }

  it("lets two benches dose on their own commands, and doses nothing for a redelivered one", async () => {
    const client = await connect();
    const [left, right] = await Promise.all([
      startBench(client, "left"),
      startBench(client, "+/# 右", "%2B%2F%23%20右"),
    ]);

    assert.deepEqual(await Promise.all([left.ask(dose("1", 30)), right.ask(dose("1", 70))]), [
      { commandId: "1", action: "dose", result: 30 },
      { commandId: "1", action: "dose", result: 70 },
    ]);
    assert.equal((await left.ask(dose("1", 30))).code, "DUPLICATE");

    // Redelivered while the first delivery is still at work.
    await Promise.all([right.publish(dose("2", 50)), right.publish(dose("2", 50))]);
    const outcomes = [await right.answer(2), await right.answer(3)].map(({ result, code }) => result ?? code);
    assert.deepEqual(outcomes.sort(), [50, "DUPLICATE"]);

    await Promise.all([left.ask(dose("3", 5)), right.ask(dose("3", 5))]);
    assert.deepEqual(left.strokes(), dosed(30, 5));
    assert.deepEqual(right.strokes(), dosed(70, 50, 5));
  });

  it("doses nothing for a retained command, after a redeploy or a restart", async () => {
    const client = await connect();
    const bench = await startBench(client, "left");
    assert.equal((await bench.ask(dose("kept", 30), true)).result, 30);

    await bench.red.deploy(FLOW);
    assert.equal((await bench.answer(2)).code, "RETAINED");
    assert.deepEqual(bench.strokes(), dosed(30));

    await bench.red.stop();
    await bench.sees("status", "offline");
    const restarted = await startNodeRed({ flows: FLOW, env: { LH_MQTT_URL: url, LH_BENCH: "left" } });
    later(restarted.stop);
    assert.equal((await bench.answer(3)).code, "RETAINED");
    await bench.ask({ commandId: "h", action: "home" });
    await bench.ask(dose("new", 5));
    assert.deepEqual(operate(restarted, FLOW).strokes(), dosed(5));
  });

  it("stops a running dose, says that it may have moved, and cancels the one behind it", async () => {
    const bench = await startBench(await connect(), "left");
    await bench.publish(dose("long", 1000));
    await bench.publish(dose("behind", 10));
    await bench.waitFor("the stroke", () => bench.strokes().includes("aspirate 1000"));
    await bench.publish({ action: "stop" });
    await bench.answer(3);
    const outcomes = bench
      .answers()
      .map(({ commandId, result, code, mayHaveMoved }) => [commandId, result ?? code, mayHaveMoved]);
    assert.deepEqual(
      new Set(outcomes.slice(1)),
      new Set([
        [null, "done", undefined],
        ["long", "STOPPED", true],
        ["behind", "CANCELLED", false],
      ]),
    );
    assert.deepEqual(bench.strokes(), ["home", "aspirate 1000"]);
  });

  it("retains its readings but not its answers, and leaves a last will", async () => {
    const bench = await startBench(await connect(), "left");
    const names = [
      "online/probe",
      "online/pump",
      "reading/pressure",
      "reading/temperature",
      "reading/volume",
      "status",
    ];
    await bench.waitFor("the readings", () => names.every(bench.last));
    process.kill(bench.red.pid, "SIGKILL");
    await bench.sees("status", "offline");

    const latecomer = await connect();
    await latecomer.bench("left").publish("end of the retained messages");
    await latecomer.bench("left").sees("command", "end of the retained messages");
    const retained = latecomer.received.filter(({ retained }) => retained).map(({ topic }) => topic);
    assert.deepEqual(
      retained.sort(),
      names.map((name) => `lab/left/${name}`),
    );
    assert.equal(latecomer.bench("left").last("status").text, "offline");
  });
});
