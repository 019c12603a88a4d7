import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { temporaryFolder, until } from "../../scripts/harness/system";
import { ROOT } from "../../scripts/root";
import { connectClient } from "../examples/mqtt-client";
import { nodeOf } from "../examples/samples";
import { editorReady, useBrowser } from "../support/browser";
import { cleanupAfterEach, needs } from "../support/tools";

describe("npm start", () => {
  const later = cleanupAfterEach();
  const open = useBrowser();

  before(function () {
    needs(this, "process groups", process.platform !== "win32");
  });

  function npmStart(env: NodeJS.ProcessEnv = {}) {
    const child = spawn("npm", ["start"], {
      cwd: ROOT,
      env: { ...process.env, PORT: "0", MQTT_PORT: "0", LH_DEMO_DIR: temporaryFolder("demo"), ...env },
      // A group of its own, as a terminal gives it.
      detached: true,
    });
    let output = "";
    let ended = false;
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    // The pipes close when the last process of the group has gone.
    const closed = once(child, "close").finally(() => (ended = true));
    const ctrlC = () => {
      if (!ended) process.kill(-child.pid, "SIGINT");
      return closed;
    };
    later(ctrlC);
    const printed = (pattern: RegExp) =>
      until(
        () => `${pattern} in:\n${output}`,
        () => pattern.exec(output),
        60_000,
      );
    async function addresses() {
      const [, editor, dashboard, broker] = await printed(/Editor +(\S+)\s+Dashboard +(\S+)\s+MQTT broker +(\S+)\n/);
      await printed(/Started flows/);
      return { editor, dashboard, broker };
    }
    return { addresses, closed, ctrlC, output: () => output };
  }

  async function takePort(port = 0) {
    let connections = 0;
    const server = createServer((socket) => void (connections++, socket.destroy())).listen(port, "127.0.0.1");
    await once(server, "listening");
    later(() => server.close());
    return { port: String((server.address() as AddressInfo).port), connections: () => connections };
  }

  it("runs the first dose, MQTT and the dashboard on loopback, and ends cleanly on Ctrl-C", async () => {
    const home = temporaryFolder("home");
    const demo = npmStart({ HOME: home, npm_config_update_notifier: "false" });
    const { editor, dashboard, broker } = await demo.addresses();
    for (const address of [editor, dashboard, broker]) assert.equal(new URL(address).hostname, "127.0.0.1");
    assert.match(await (await fetch(editor)).text(), /Node-RED/);
    assert.match(await (await fetch(dashboard)).text(), /Dashboard/);

    const { page, errors } = await open("about:blank");
    // The editor would ask the internet for the palette's catalogue.
    await page.route(
      ({ hostname }) => hostname !== "127.0.0.1",
      (route) => route.fulfill({ json: { modules: [] } }),
    );
    await page.goto(editor);
    await editorReady(page);
    const flows = await (await fetch(`${editor}flows`)).json();
    await page.locator(`[id="${nodeOf(flows, "inject", "dose").id}"] .red-ui-flow-node-button-button`).click();
    const result = page.locator(`[id="${nodeOf(flows, "debug", "result").id}"] .red-ui-flow-node-status-label`);
    await result.filter({ hasText: "Dosed 100 µL at 37 °C" }).waitFor();
    assert.deepEqual(errors, []);

    const client = await connectClient(broker);
    later(client.close);
    const bench = client.bench("bench-1");
    await bench.sees("online/pump", "true");
    await bench.ask({ commandId: 1, action: "home" });
    assert.equal((await bench.ask({ commandId: 2, action: "dose", volume: 10 })).result, 10);

    await demo.ctrlC();
    assert.match(demo.output(), /Stopped flows/);
    assert.doesNotMatch(demo.output(), /\[error\]/);
    await assert.rejects(fetch(editor));
    assert.equal(existsSync(join(home, ".node-red")), false);
  });

  it("keeps the user's edits", async () => {
    const env = { LH_DEMO_DIR: temporaryFolder("demo") };
    const mine = [{ id: "mine", type: "tab", label: "My own flow" }];
    const first = npmStart(env);
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(mine) };
    await fetch(`${(await first.addresses()).editor}flows`, request);
    await first.ctrlC();

    const { editor } = await npmStart(env).addresses();
    assert.deepEqual(await (await fetch(`${editor}flows`)).json(), mine);
  });

  for (const variable of ["PORT", "MQTT_PORT"]) {
    it(`says so when ${variable} is taken, and does not talk to its owner`, async () => {
      const taken = await takePort();
      const demo = npmStart({ [variable]: taken.port });
      assert.deepEqual(await demo.closed, [1, null]);
      assert.match(demo.output(), new RegExp(`Port ${taken.port} is taken.* set ${variable} `));
      assert.equal(taken.connections(), 0);
    });
  }

  it("uses its own broker when the usual port is taken, whatever LH_MQTT_URL says", async () => {
    // Where another program holds the port already, that serves as well.
    const usual = await takePort(1883).catch(() => undefined);
    const other = await takePort();
    const demo = npmStart({ MQTT_PORT: "", LH_MQTT_URL: `mqtt://127.0.0.1:${other.port}` });
    const { broker } = await demo.addresses();
    assert.match(demo.output(), new RegExp(`Port 1883 is taken.* uses port ${new URL(broker).port}\\.`));

    const client = await connectClient(broker);
    later(client.close);
    await client.bench("bench-1").sees("status", "online");
    assert.deepEqual([usual?.connections() ?? 0, other.connections()], [0, 0]);
  });

  it("refuses a PORT that is no port", async () => {
    const demo = npmStart({ PORT: "http" });
    assert.deepEqual(await demo.closed, [1, null]);
    assert.match(demo.output(), /PORT must be a port number from 0 to 65535, not "http"/);
  });
});
