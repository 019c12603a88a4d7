import assert from "node:assert/strict";
import { systemClock } from "../../../lib/clock";
import { MODELS } from "../../../lib/devices/registry";
import { socketcanConnector } from "../../../lib/links/socketcan";
import { CanResponder } from "../../../lib/sim/can-responder";
import { Simulator } from "../../../lib/sim/simulator";
import { startNodeRed } from "../../../scripts/harness/node-red-process";
import { run, until } from "../../../scripts/harness/system";
import { startProgram } from "../../support/program";
import { cleanupAfterEach, needsTool } from "../../support/tools";
import { actionFlow, ask, resultOf } from "../action-flow";
import { needsSpareInterface, needsVcan0, SPARE } from "./vcan0";

describe("a pump on SocketCAN, in a real Node-RED", function () {
  // An emulated processor takes its time.
  this.timeout(900_000);
  const later = cleanupAfterEach();

  before(function () {
    needsVcan0(this);
  });

  async function playPump(name: string) {
    const simulator = new Simulator(systemClock);
    simulator.plug(
      MODELS.find((model) => model.name === "ESM1000UL"),
      1,
    );
    const responder = new CanResponder(simulator, () => {});
    const link = await socketcanConnector({ interface: name }).open({
      data: (frame) => responder.receive(frame).forEach((reply) => link.send(reply)),
      lost: () => void link.close(),
    });
    later(() => link.close());
  }

  async function start(name: string) {
    const configs = [
      { id: "bus", type: "lh-can-bus", link: "socketcan", interface: name, timeout: 5000 },
      { id: "pump", type: "lh-device", name: "the pump", model: "ESM1000UL", canBus: "bus" },
    ];
    const actions = Object.fromEntries(
      ["home", "aspirate", "dispense"].map((id) => [id, { type: `lh-${id}`, device: "pump" }]),
    );
    const red = await startNodeRed({ flows: actionFlow(configs, actions), startTimeoutMs: 600_000 });
    later(red.stop);
    return red;
  }

  it("runs a stroke, and candump shows the manual's frames", async function () {
    const candump = await startProgram(needsTool(this, "candump"), ["-L", "vcan0"], /^/);
    later(candump.stop);
    const cansend = needsTool(this, "cansend");
    await until("candump to listen", async () => (await run(cansend, ["vcan0", "123#"]), candump.lines()[0]), 60_000);
    await playPump("vcan0");
    const red = await start("vcan0");

    await resultOf(red, "home");
    assert.equal((await ask(red, "aspirate", { payload: 100 })).lh.held, 100);
    assert.equal((await ask(red, "dispense", { payload: 100 })).lh.held, 0);

    await candump.waitFor(/0601D201#[^]*0601A001#01/);
    const strokes = candump.lines().flatMap((line) => /060[01](43|D1|D2)01#\w*/.exec(line)?.[0] ?? []);
    assert.deepEqual(strokes, [
      "06004301#",
      "06014301#",
      "0600D101#0064",
      "0601D101#01",
      "0600D201#0064",
      "0601D201#01",
    ]);
  });

  it("gives NOT_CONNECTED while the interface is down, and recovers without a redeploy", async function () {
    const ipLink = await needsSpareInterface(this, later);
    await playPump(SPARE);
    const red = await start(SPARE);
    await resultOf(red, "home");

    await ipLink(`set ${SPARE} down`);
    await red.waitFor("the status", () => red.status("aspirate")?.text === "CAN down: ip link", 60_000);
    assert.equal((await ask(red, "aspirate", { payload: 10 })).error.code, "NOT_CONNECTED");

    await ipLink(`set ${SPARE} up`);
    await playPump(SPARE);
    await until("the bus to recover", async () => !(await ask(red, "home")).error, 120_000);
    assert.equal((await ask(red, "aspirate", { payload: 20 })).lh.held, 20);
  });
});
