import assert from "node:assert/strict";
import { once } from "node:events";
import { symlinkSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { serialConnector } from "../../lib/links/serial";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { temporaryFolder, until } from "../../scripts/harness/system";
import { openRecorded } from "../support/link-recorder";
import { createPtyTo } from "../support/pty";
import { startSimulateCommand } from "../support/served-simulator";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { actionFlow, ask, resultOf } from "./action-flow";

function pumpFlow(bus: object, moreConfigs: object[] = [], moreActions = {}): object[] {
  const configs = [
    { id: "bus", type: "lh-serial-bus", name: "bench", link: "serial", timeout: 1000, ...bus },
    { id: "pump", type: "lh-device", name: "the pump", model: "ESM1000UL", serialBus: "bus" },
  ];
  return actionFlow([...configs, ...moreConfigs], {
    home: { type: "lh-home", device: "pump" },
    aspirate: { type: "lh-aspirate", device: "pump" },
    volume: { type: "lh-read-volume", device: "pump" },
    ...moreActions,
  });
}

function showsRed(red: NodeRedProcess, text: string) {
  return red.waitFor(text, () => red.status("volume")?.text === text && red.status("volume")?.fill === "red");
}

function answersAgain(red: NodeRedProcess) {
  return until("the pump to answer", async () => !(await ask(red, "volume")).error, 60_000);
}

describe("on the link, in a real Node-RED", () => {
  const later = cleanupAfterEach();

  before(function () {
    needsTool(this, "socat");
  });

  async function start(flows: object[]) {
    const red = await startNodeRed({ flows });
    later(async () => {
      await red.stop();
      assert.doesNotMatch(red.log(), /uncaught/i);
    });
    return red;
  }

  async function pumpOnPty() {
    const simulator = await startSimulateCommand("ESM1000UL@1");
    later(simulator.stop);
    const pty = await createPtyTo(simulator.port);
    later(pty.unplug);
    return { simulator, pty };
  }

  /** Passes bytes on to the simulator, and lets a test get at the connections. */
  async function pumpBehindGateway() {
    const simulator = await startSimulateCommand("ESM1000UL@1");
    later(simulator.stop);
    const clients: Socket[] = [];
    const gateway = createServer({ noDelay: true }, (client) => {
      const line = connect({ host: "127.0.0.1", port: simulator.port, noDelay: true });
      for (const socket of [client, line]) later(() => socket.destroy());
      clients.push(client);
      client
        .on("error", () => {})
        .pipe(line.on("error", () => {}))
        .pipe(client);
    });
    await once(gateway.listen(0, "127.0.0.1"), "listening");
    later(() => gateway.close());
    return {
      simulator,
      clients,
      bus: { link: "tcp", host: "127.0.0.1", port: (gateway.address() as AddressInfo).port },
    };
  }

  it("a message sent at deploy waits for the port to open", async () => {
    const { simulator, pty } = await pumpOnPty();
    const atDeploy = { type: "inject", props: [], once: true, onceDelay: 0.001, wires: [["home"]] };
    const red = await start(pumpFlow({ path: pty.path }, [], { atDeploy }));
    assert.equal((await red.waitFor("the outcome", () => red.debug("outcome")[0])).error, undefined);
    assert.deepEqual(simulator.moves(), ["home"]);
  });

  it("a missing port is shown in red and logged once, and is used as soon as it is there", async () => {
    const { pty } = await pumpOnPty();
    await pty.unplug();
    const red = await start(pumpFlow({ path: pty.path }));
    await showsRed(red, "no port: check path");
    assert.equal((await ask(red, "volume")).error.code, "NOT_CONNECTED");
    // Time for several more tries.
    await delay(2000);
    assert.equal(red.log().match(/There is no serial port/g)?.length, 1);
    await pty.replug();
    await answersAgain(red);
  });

  it("a busy port is shown in red, and is used as soon as it is free", async () => {
    const { path } = (await pumpOnPty()).pty;
    const holder = await openRecorded(serialConnector({ path, baudRate: 115200, parity: "none", stopBits: 1 }), later);
    const red = await start(pumpFlow({ path }));
    await showsRed(red, "port busy: free it");
    await holder.link.close();
    await answersAgain(red);
  });

  it("an ordinary file is shown in red as no serial port", async () => {
    const path = join(temporaryFolder("port"), "notes");
    writeFileSync(path, "");
    await showsRed(await start(pumpFlow({ path })), "not a serial port");
  });

  it("unplugging fails waiting work at once, and nothing stale is sent after replugging", async () => {
    const { simulator, pty } = await pumpOnPty();
    const red = await start(pumpFlow({ path: pty.path, timeout: 3000 }));
    await resultOf(red, "home");
    await simulator.play("offline");
    const waiting = [ask(red, "aspirate", { payload: 10 }), ask(red, "aspirate", { payload: 20 }), ask(red, "volume")];
    await delay(500);
    await pty.unplug();
    const codes = (await Promise.all(waiting)).map(({ error }) => error.code);
    for (const code of codes) assert.match(code, /^(NOT_CONNECTED|CANCELLED)$/);

    await simulator.play("reset");
    await red.waitFor("a red status", () => red.status("home")?.fill === "red");
    await pty.replug();
    await answersAgain(red);
    await resultOf(red, "aspirate", { payload: 30 });
    assert.deepEqual(simulator.moves(), ["home", "aspirate 30 µL"]);
  });

  it("a gateway that goes silent without closing gets a new connection", async () => {
    const { clients, bus } = await pumpBehindGateway();
    const red = await start(pumpFlow({ ...bus, timeout: 300 }));
    await answersAgain(red);
    const before = clients.length;
    clients.at(-1).unpipe().resume();
    await answersAgain(red);
    assert.ok(clients.length > before);
  });

  it("a gateway that resets the connection gets a new one, with no uncaught error", async () => {
    const { simulator, clients, bus } = await pumpBehindGateway();
    const red = await start(pumpFlow(bus));
    await resultOf(red, "home");
    clients[0].resetAndDestroy();
    await until("a new connection", () => clients.length > 1);
    await answersAgain(red);
    assert.deepEqual(simulator.moves(), ["home"]);
  });

  it("two bus nodes on one port, one through a symlink, give CONFIG naming both", async () => {
    const { pty } = await pumpOnPty();
    const alias = join(temporaryFolder("port"), "alias");
    symlinkSync(pty.path, alias);
    const configs = [
      { id: "bus2", type: "lh-serial-bus", name: "twin", link: "serial", path: alias },
      { id: "pump2", type: "lh-device", name: "pump 2", model: "ESM1000UL", serialBus: "bus2" },
    ];
    const red = await start(pumpFlow({ path: pty.path }, configs, { other: { type: "lh-home", device: "pump2" } }));
    const { error } = await ask(red, "other");
    assert.equal(error.code, "CONFIG");
    assert.match(error.message, /bench.*twin/);
  });

  it("redeploying never finds its own port locked", async () => {
    const { pty } = await pumpOnPty();
    const red = await start(pumpFlow({ path: pty.path }));
    for (let count = 0; count < 10; count++) {
      await red.deploy(pumpFlow({ path: pty.path, timeout: 1001 + count }), count % 2 ? "full" : "nodes");
      assert.equal(await resultOf(red, "volume"), 0);
    }
    assert.doesNotMatch(red.log(), /in use|both use/);
  });
});
