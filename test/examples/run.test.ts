import assert from "node:assert/strict";
import { MODELS } from "../../lib/devices/registry";
import { checkHardware, CONNECTED } from "../released/connected";
import { PIPETTING } from "../released/pipetting";
import { runSamples } from "./run-samples";
import { EXAMPLES, instrument, nodeOf, operate, readSample, type Sample } from "./samples";

/** A sample that differs from that of 0.1.0 gets a check of its own here. Those in test/released/ never change. */
const CHECKS = { ...PIPETTING, ...CONNECTED };

/** Gives the hardware check's report, which must hold just the reads that the model has on RS-485. */
async function checkAllReads(sample: Sample, model: string) {
  const report = await checkHardware(sample, model);
  const { commands } = MODELS.find(({ name }) => name === model);
  const readable = Object.values(commands).filter(({ kind, ascii, rtu }) => kind === "read" && (ascii || rtu));
  assert.deepEqual(new Set(report.reads.map(({ command }) => command)), new Set(readable.map(({ name }) => name)));
  return report;
}

describe("the samples, all in one Node-RED", function () {
  this.timeout(120_000);
  const red = runSamples(EXAMPLES, CHECKS);

  describe("the hardware check, pointed elsewhere", () => {
    async function deployCheck(model: string, more: (device) => object[] = () => []) {
      // New ids, so that each deploy has Debug messages of its own.
      const renamed = JSON.stringify(readSample("13 Hardware check")).replace(/"[0-9a-f]{16}(?=")/g, `$&-${model}`);
      const flow = instrument(JSON.parse(renamed));
      const device = Object.assign(nodeOf(flow, "lh-device", "checked device"), { model });
      flow.push(...more(device).map((node) => ({ z: flow[0].id, x: 0, y: 0, ...node })));
      await red().deploy(flow);
      return operate(red(), flow);
    }

    for (const model of ["SKtemp", "temp-meter", "pid-board"]) {
      it(`reads all of a ${model} and writes nothing`, async () => {
        const sample = await deployCheck(model);
        const { reads } = await checkAllReads(sample, model);
        assert.deepEqual([...reads.filter(({ error }) => error), ...sample.done(/./)], []);
      });
    }

    it("still reports when the device is mute", async () => {
      const sample = await deployCheck("ESM50UL", ({ id }) => [
        { id: "unplug", type: "inject", name: "unplug", wires: [["mute"]] },
        { id: "mute", type: "lh-simulate", device: id, event: "offline", wires: [] },
      ]);
      await sample.press("unplug");
      const { reads, frames } = await checkAllReads(sample, "ESM50UL");
      assert.deepEqual(new Set(reads.map(({ error }) => error)), new Set(["TIMEOUT"]));
      assert.deepEqual(new Set(frames.map(({ direction }) => direction)), new Set(["tx"]));
    });
  });
});
