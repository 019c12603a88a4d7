import assert from "node:assert/strict";
import { lstatSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { SerialPort } from "serialport";
import { AsciiDeframer, encodeAscii } from "../../lib/protocol/ascii";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { run, temporaryFolder, until } from "../../scripts/harness/system";
import { ROOT } from "../../scripts/root";
import { SIMULATE, startServedSimulator, startSimulateCommand } from "../support/served-simulator";
import { cleanupAfterEach, needsTool } from "../support/tools";
import { actionFlow, ask, resultOf } from "./action-flow";

const LINKS = [
  { wire: "rs485", type: "lh-serial-bus", link: "serial" },
  { wire: "rs485", type: "lh-serial-bus", link: "tcp" },
  { wire: "slcan", type: "lh-can-bus", link: "slcan" },
  { wire: "usb-can-a", type: "lh-can-bus", link: "usb-can-a" },
  { wire: "can-gateway", type: "lh-can-bus", link: "tcp" },
];

describe("npm run simulate", () => {
  const later = cleanupAfterEach();

  for (const { wire, type, link } of LINKS) {
    it(`serves ${wire} to the ${link} link of ${type}, plays events, and removes its port at the end`, async function () {
      needsTool(this, "socat");
      const path = join(temporaryFolder("port"), "pump");
      const simulator = await startSimulateCommand("--wire", wire, "--pty", path);
      later(simulator.stop);
      const onBus = { [type === "lh-can-bus" ? "canBus" : "serialBus"]: "bus" };
      const configs = [
        { id: "bus", type, link, path, host: "127.0.0.1", port: simulator.port, timeout: 1000 },
        { id: "pump", type: "lh-device", name: "the pump", model: "ESM1000UL", ...onBus },
      ];
      const flows = actionFlow(configs, {
        home: { type: "lh-home", device: "pump" },
        aspirate: { type: "lh-aspirate", device: "pump" },
        scan: { type: "lh-scan", to: 4, ...onBus },
      });
      const red = await startNodeRed({ flows });
      later(red.stop);

      const kinds = (await resultOf(red, "scan")).map(({ kind }) => kind).sort();
      assert.deepEqual(kinds, wire === "rs485" ? ["pid-board", "probe", "pump", "temp-meter"] : ["probe", "pump"]);
      await resultOf(red, "home");
      assert.equal((await ask(red, "aspirate", { payload: 40 })).lh.held, 40);
      await simulator.play("power-cut");
      assert.equal((await ask(red, "aspirate", { payload: 50 })).error.code, "NOT_HOMED");
      assert.deepEqual(simulator.moves(), ["home", "aspirate 40 µL"]);

      await simulator.stop();
      assert.equal(lstatSync(path, { throwIfNoEntry: false }), undefined);
    });
  }

  it("plays the factory state, and answers only at its baud rate", async function () {
    needsTool(this, "socat");
    const path = join(temporaryFolder("port"), "pump");
    later((await startServedSimulator({ factory: true, pty: path, baudRate: 115200 })).stop);
    async function send(baudRate, body, expectsBytes = true) {
      const port = new SerialPort({ path, baudRate });
      let bytes = Buffer.alloc(0);
      port.on("data", (chunk) => (bytes = Buffer.concat([bytes, chunk])));
      port.write(encodeAscii({ wire: "ascii", address: 1, body }));
      await (expectsBytes ? until(`an answer to ${body}`, () => bytes.length >= 10) : pause(1500));
      await new Promise((resolve) => port.close(resolve));
      return bytes.length === 0 ? "silence" : new AsciiDeframer().push(bytes).map((frame) => frame.body);
    }
    assert.deepEqual(await send(115200, "g"), ["g03"]);
    assert.equal(await send(9600, "g", false), "silence");
    assert.deepEqual(await send(115200, "X030"), ["X0300"]);
    assert.deepEqual(await send(115200, "U01"), []);
  });

  const simulate = (...args: string[]) => run(process.execPath, [...SIMULATE, ...args], { cwd: ROOT });

  it("leaves a file alone that is in the pseudo-terminal's way", async function () {
    needsTool(this, "socat");
    const path = join(temporaryFolder("port"), "notes");
    writeFileSync(path, "text");
    await assert.rejects(simulate("--pty", path), /needs a free path/);
    assert.equal(readFileSync(path, "utf8"), "text");
  });

  it("names the cause of a bad argument", async () => {
    await assert.rejects(simulate("--wire", "usb"), /one of rs485, can-gateway/);
    await assert.rejects(simulate("--port", "1e3"), /from 0 to 65535/);
    await assert.rejects(simulate("--baud", "9600"), /needs --pty/);
    await assert.rejects(simulate("pump@1"), /The models are ESM50UL/);
    await assert.rejects(simulate("SKtemp@0"), /from 1 to 255/);
    await assert.rejects(simulate("--wire", "slcan", "temp-meter"), /no CAN port/);
    await assert.rejects(simulate("ESM50UL", "SKtemp"), /ESM50UL@1 and SKtemp@1 need different addresses/);
  });
});
