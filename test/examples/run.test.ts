import assert from "node:assert/strict";
import { type Broker, startBroker } from "../../demo/broker";
import { type NodeRedProcess, startNodeRed } from "../support/node-red-process";
import { CONNECTED } from "./connected";
import { PIPETTING } from "./pipetting";
import { DASHBOARD, instrument, operate, readSample, SAMPLE_NAMES } from "./samples";

const SCENARIOS = { ...PIPETTING, ...CONNECTED };

describe("the samples, all in one Node-RED", function () {
  this.timeout(120_000);
  let broker: Broker;
  let red: NodeRedProcess;
  let logAtStart: string;
  const runs = new Map<string, Promise<void>>();

  before(async () => {
    broker = await startBroker(0);
    const flows = SAMPLE_NAMES.map((name) => instrument(readSample(name)));
    red = await startNodeRed({
      flows: flows.flat(),
      modules: [DASHBOARD],
      env: { LH_MQTT_URL: broker.url, LH_BENCH: undefined },
    });
    logAtStart = red.log();
    // Plungers and heaters take real time, so the samples run side by side and each test collects its own.
    SAMPLE_NAMES.forEach((name, index) => {
      const run = (async () => SCENARIOS[name](operate(red, flows[index]), broker.url))();
      run.catch(() => undefined);
      runs.set(name, run);
    });
  });

  after(async () => {
    await red?.stop();
    await broker?.close();
  });

  it("start without an error", () => assert.doesNotMatch(logAtStart, /\[error\]/));

  for (const name of SAMPLE_NAMES) it(name, () => runs.get(name));
});
