import assert from "node:assert/strict";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { ON_ANY_BUS } from "../examples/bench-checks";
import { instrument, operate, readSample } from "../examples/samples";
import { cleanupAfterEach } from "../support/tools";
import { serveSimulator } from "./served-simulator";

/** Without a fault, these end in a dose. Their simulate nodes would fail on this bus if they lay in its way. */
const WITHOUT_FAULTS = {
  async "05 Clog recovery"({ press, next }) {
    await press("dose");
    assert.deepEqual(await next("dosed"), { volume: 100, attempt: 1 });
  },
  async "06 Recovery with Catch"({ press, next }) {
    await press("dose 100 µL");
    assert.equal((await next("dosed")).volume, 100);
  },
};

describe("on devices behind a port, with only the bus changed, the sample", () => {
  const later = cleanupAfterEach();
  let red: NodeRedProcess;
  before(async () => (red = await startNodeRed()));
  after(() => red?.stop());

  for (const [name, check] of Object.entries({ ...ON_ANY_BUS, ...WITHOUT_FAULTS })) {
    it(`${name} runs`, async () => {
      const devices = await serveSimulator();
      later(devices.close);
      devices.plug("ESM1000UL", 1);
      devices.plug("SKtemp", 2);
      const sample = readSample(name).map((node) =>
        node.type === "lh-serial-bus" ? { ...node, ...devices.link } : node,
      );
      const flow = instrument(sample);
      await red.deploy(flow);
      await check(operate(red, flow));
    });
  }
});
