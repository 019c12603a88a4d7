import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { bench, device, loadFlow, node, unloadFlow } from "../support/flow";

const STEPS = [{ temperature: 30 }, { temperature: "32 °C" }];

/** The wide tolerance lets each step end at once. Ramps and holds are tested in test/lib on a virtual clock. */
const load = (more = {}) =>
  loadFlow([
    ...bench(),
    device("board", "pid-board", 3),
    node("temp-profile", "probe", { tolerance: 20, ...more }),
    node("command", "probe", { command: "get-state" }),
    node("set-temp", "probe"),
  ]);

async function heaterOf(flow) {
  const { target, heater } = (await flow.run("command")).payload;
  return { target, heater };
}

describe("the temp profile node", function () {
  this.timeout(60_000);
  afterEach(unloadFlow);

  it("tells each step, passes the message on, and switches the heater off", async () => {
    const flow = await load({ cycles: "2" });
    const msg = await flow.run("temp-profile", { payload: STEPS, topic: "mine" });
    assert.deepEqual([msg.payload, msg.topic, msg.lh.device], [STEPS, "mine", "probe"]);
    assert.deepEqual(
      flow.seen.out1.map(({ payload, topic }) => ({ ...payload, topic })),
      [1, 2].flatMap((cycle) =>
        [30, 32].map((temperature, at) => ({ cycle, step: at + 1, temperature, topic: "mine" })),
      ),
    );
    assert.equal((await heaterOf(flow)).heater, false);
  });

  for (const [form, saved] of Object.entries({
    "JSON text": { steps: JSON.stringify(STEPS), stepsType: "json" },
    "an array": { steps: STEPS, stepsType: "json" },
    "JSON text with no type": { steps: JSON.stringify(STEPS) },
    "an array with no type": { steps: STEPS },
  })) {
    it(`runs steps saved as ${form}, and keeps the last temperature`, async () => {
      const flow = await load({ ...saved, end: "keep" });
      assert.equal((await flow.run("temp-profile", { payload: "go" })).payload, "go");
      assert.deepEqual(await heaterOf(flow), { target: 32, heater: true });
    });
  }

  it("sends nothing for a bad step, a retained message or an expired one", async () => {
    const flow = await load();
    const sent = flow.sent();
    await flow.fails("INVALID_INPUT", "temp-profile", { payload: [...STEPS, { temperature: 900 }] }, /step 3/);
    await flow.fails("INVALID_INPUT", "temp-profile", { payload: Date.now() });
    await flow.fails("RETAINED", "temp-profile", { payload: STEPS, retain: true });
    await flow.fails("EXPIRED", "temp-profile", { payload: STEPS, lhExpires: Date.now() - 1000 });
    assert.deepEqual([sent, flow.seen.out1], [[], []]);
  });

  it("refuses a device that measures nothing", async () => {
    const flow = await load({ device: "" });
    await flow.fails("UNSUPPORTED", "temp-profile", { payload: STEPS, device: "board" });
  });

  it("shows its progress, and gives way to a newer target", async () => {
    const flow = await load();
    const cancelled = flow.fails("CANCELLED", "temp-profile", { payload: [STEPS[0], { temperature: 32, hold: 600 }] });
    await until("the second step", () => flow.seen.out1.length === 2);
    await until("its status", () => flow.statuses("temp-profile").some(({ text }) => /\d\/2/.test(text)));
    await flow.run("set-temp", { payload: 40 });
    await cancelled;
    assert.deepEqual(await heaterOf(flow), { target: 40, heater: true });
  });

  it("switches the heater off when a step is not reached in time", async () => {
    const flow = await load({ tolerance: 0.1, timeout: 0.2, end: "keep" });
    await flow.fails("TIMEOUT", "temp-profile", { payload: [{ temperature: 50 }] });
    assert.equal((await heaterOf(flow)).heater, false);
  });
});
