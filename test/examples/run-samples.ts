import assert from "node:assert/strict";
import { type Broker, startBroker } from "../../demo/broker";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { DASHBOARD, instrument, operate, readSample, type Sample, sampleNames } from "./samples";

type Checks = Record<string, (sample: Sample, brokerUrl: string) => Promise<void>>;

/** Call it inside `describe`. It adds a test for each sample in the folder, and gives the Node-RED that runs them. */
export function runSamples(folder: string, checks: Checks): () => NodeRedProcess {
  const names = sampleNames(folder);
  const runs = new Map<string, Promise<void>>();
  let broker: Broker;
  let red: NodeRedProcess;
  let logAtStart: string;

  before(async () => {
    broker = await startBroker(0);
    const flows = names.map((name) => instrument(readSample(name, folder)));
    red = await startNodeRed({
      flows: flows.flat(),
      modules: [DASHBOARD],
      env: { LH_MQTT_URL: broker.url, LH_BENCH: undefined },
    });
    logAtStart = red.log();
    // Plungers and heaters take real time, so the samples run side by side and each test collects its own.
    names.forEach((name, index) => {
      const run = (async () => checks[name](operate(red, flows[index]), broker.url))();
      run.catch(() => undefined);
      runs.set(name, run);
    });
  });

  after(async () => {
    await red?.stop();
    await broker?.close();
  });

  it("start without an error", () => assert.doesNotMatch(logAtStart, /\[error\]/));
  for (const name of names) it(name, () => runs.get(name));
  return () => red;
}
