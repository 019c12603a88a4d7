import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { name as PACKAGE_NAME } from "../../package.json";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { temporaryFolder } from "../../scripts/harness/system";
import { describeStack, STACKS } from "../../scripts/harness/toolchains";
import { freshClone, gitUrl, install, pack, packIn } from "../support/install";
import { startSimulateCommand } from "../support/served-simulator";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { actionFlow, ask, resultOf } from "./action-flow";

function firstDose(userDir: string, bus: object = {}) {
  const sample = readFileSync(join(userDir, "node_modules", PACKAGE_NAME, "examples/01 First dose.json"), "utf8");
  return JSON.parse(sample).map((node) => (node.type === "lh-serial-bus" ? { ...node, ...bus } : node));
}

async function runToItsEnd(red: NodeRedProcess, flows: { id: string; type: string }[]): Promise<void> {
  await red.inject(flows.find(({ type }) => type === "inject").id);
  await red.waitFor("the result", () => red.debug("result").length > 0 || /\[error\]/.test(red.log()), 120_000);
  assert.doesNotMatch(red.log(), /\[(error|warn)\].*lh-|\[error\]/);
  assert.equal(red.debug("result")[0], "Dosed 100 µL at 37 °C");
}

describe("installed outside the checkout, with the palette manager's flags and no compiler,", function () {
  this.timeout(900_000);
  const later = cleanupAfterEach();

  for (const stack of STACKS) {
    it(`the tarball runs the main job over a pseudo-terminal, in ${describeStack(stack)}`, async function () {
      needsTool(this, "socat");
      const userDir = await install((await pack()).tarball, stack.node);
      const path = join(temporaryFolder("port"), "pump");
      const simulator = await startSimulateCommand("--pty", path, "ESM1000UL@1", "SKtemp@2");
      later(simulator.stop);
      const flows = firstDose(userDir, { link: "serial", path, timeout: 2000 });
      const red = await startNodeRed({ stack, userDir, flows });
      later(red.stop);

      await runToItsEnd(red, flows);
      assert.match(red.log(), new RegExp(`Node-RED version: v${stack.nodeRed}\\.[^]*version: v${stack.node}\\.`));
      assert.deepEqual(simulator.moves(), ["home", "aspirate 100 µL", "dispense 100 µL"]);
    });
  }

  const SOURCES = {
    "a git URL": gitUrl,
    "the tarball that npm pack makes in a fresh clone": async () => (await packIn(await freshClone())).tarball,
  };
  for (const [name, source] of Object.entries(SOURCES)) {
    it(`${name} runs the first-dose sample`, async function () {
      needsTool(this, "git");
      const userDir = await install(await source());
      const flows = firstDose(userDir);
      const red = await startNodeRed({ userDir, flows });
      later(red.stop);
      await runToItsEnd(red, flows);
    });
  }

  it("socketcan is absent: that link says how to get it, and another CAN bus works", async () => {
    const userDir = await install((await pack()).tarball);
    assert.ok(!existsSync(join(userDir, "node_modules/socketcan")));
    const links = ["socketcan", "simulated"];
    const configs = links.flatMap((link) => [
      { id: `${link}-bus`, type: "lh-can-bus", link },
      { id: `${link}-pump`, type: "lh-device", name: link, model: "ESM1000UL", canBus: `${link}-bus` },
    ]);
    const actions = Object.fromEntries(links.map((link) => [link, { type: "lh-home", device: `${link}-pump` }]));
    const red = await startNodeRed({ userDir, flows: actionFlow(configs, actions) });
    later(red.stop);

    const { error } = await ask(red, "socketcan");
    assert.equal(error.code, "NOT_CONNECTED");
    assert.match(error.message, /npm install socketcan/);
    assert.equal(await resultOf(red, "simulated", { payload: 7 }), 7);
  });
});
