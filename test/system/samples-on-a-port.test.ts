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

  async function deploy(name: string) {
    const devices = await serveSimulator();
    later(devices.close);
    devices.plug("ESM1000UL", 1);
    const probe = devices.plug("SKtemp", 2);
    const flow = instrument(
      readSample(name).map((node) => (node.type === "lh-serial-bus" ? { ...node, ...devices.link } : node)),
    );
    await red.deploy(flow);
    return { ...operate(red, flow), breakSensor: () => devices.play(probe, "sensor-fault") };
  }

  for (const [name, check] of Object.entries({ ...ON_ANY_BUS, ...WITHOUT_FAULTS })) {
    it(`${name} runs`, async () => check(await deploy(name)));
  }

  it("03 Heat, wait and dispense frees the pump and stops heating after a failure", async () => {
    const { press, shown, done, waitFor, breakSensor } = await deploy("03 Heat, wait and dispense");
    const [results, acts] = [shown("warm dose ended").length, done(/./).length];
    const since = () => done(/./).slice(acts);
    await press("warm dose");
    await waitFor("the heater", () => since().includes("set-heater true"));
    breakSensor();
    assert.match((await waitFor("the failure", () => shown("warm dose ended")[results])) as string, /sensor/);
    assert.equal(since().at(-1), "set-heater false");
    assert.ok(!since().includes("dispense 200"));
    await press("warm dose");
    await waitFor("the next message to get the pump", () => since().filter((act) => act === "home").length === 2);
  });
});
