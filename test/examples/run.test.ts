import assert from "node:assert/strict";
import { type Broker, startBroker } from "../../demo/broker";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { checkHardware, CONNECTED } from "./connected";
import { PIPETTING } from "./pipetting";
import { DASHBOARD, instrument, nodeOf, operate, readSample, SAMPLE_NAMES } from "./samples";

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

  describe("the hardware check, pointed elsewhere", () => {
    async function deployCheck(model: string, more: (device) => object[] = () => []) {
      // New ids, so that each deploy has Debug messages of its own.
      const renamed = JSON.stringify(readSample("13 Hardware check")).replace(/"[0-9a-f]{16}(?=")/g, `$&-${model}`);
      const flow = instrument(JSON.parse(renamed));
      const device = Object.assign(nodeOf(flow, "lh-device", "checked device"), { model });
      flow.push(...more(device).map((node) => ({ z: flow[0].id, x: 0, y: 0, ...node })));
      await red.deploy(flow);
      return operate(red, flow);
    }

    for (const model of ["SKtemp", "temp-meter", "pid-board"]) {
      it(`reads all of a ${model} and writes nothing`, async () => {
        const sample = await deployCheck(model);
        const { reads } = await checkHardware(sample, model);
        assert.deepEqual([...reads.filter(({ error }) => error), ...sample.done(/./)], []);
      });
    }

    it("still reports when the device is mute", async () => {
      const sample = await deployCheck("ESM50UL", ({ id }) => [
        { id: "unplug", type: "inject", name: "unplug", wires: [["mute"]] },
        { id: "mute", type: "lh-simulate", device: id, event: "offline", wires: [] },
      ]);
      await sample.press("unplug");
      const { reads, frames } = await checkHardware(sample, "ESM50UL");
      assert.deepEqual(new Set(reads.map(({ error }) => error)), new Set(["TIMEOUT"]));
      assert.deepEqual(new Set(frames.map(({ direction }) => direction)), new Set(["tx"]));
    });
  });
});
