import assert from "node:assert/strict";
import { slcanConnector, usbCanAConnector } from "../../../lib/links/can-adapters";
import { serialConnector } from "../../../lib/links/serial";
import { CAN_ADAPTER_BITRATES } from "../../../lib/protocol/adapters/bitrates";
import { slcanSetup } from "../../../lib/protocol/adapters/slcan";
import { usbCanASetup } from "../../../lib/protocol/adapters/usb-can-a";
import { formatCanFrame } from "../../../lib/protocol/can";
import { PYTHON, run, until } from "../../../scripts/harness/system";
import { openRecorded } from "../../support/link-recorder";
import { startPeer } from "../../support/program";
import { createPtyPair } from "../../support/pty";
import { cleanupAfterEach, needsPythonModule, needsTool } from "../../support/tools";

const FRAMES = [
  [0x0600d101, "0064"],
  [0, ""],
  [0x1ffffffe, "aa55aa550d0a5407"],
  ...Array.from({ length: 9 }, (_, length) => [0x12006600 + length, "55".repeat(length)]),
].map(([id, data]) => ({ id: id as number, data: Buffer.from(data as string, "hex") }));

const ADAPTERS = [
  {
    name: "slcan",
    connector: slcanConnector,
    peer: "slcan",
    farewell: "C\r",
    setup: (rate) => Buffer.concat(slcanSetup(rate)),
  },
  { name: "usb-can-a", connector: usbCanAConnector, peer: "seeedstudio", farewell: "", setup: usbCanASetup },
];

for (const { name, connector, peer, setup, farewell } of ADAPTERS) {
  describe(`the ${name} link`, () => {
    const later = cleanupAfterEach();

    before(function () {
      needsTool(this, "socat");
      needsPythonModule(this, "can, serial");
    });

    async function wire() {
      const pty = await createPtyPair();
      later(() => pty.unplug());
      return pty;
    }

    async function listenOn(path: string) {
      const port = serialConnector({ path, baudRate: 115200, parity: "none", stopBits: 1 });
      const { received } = await openRecorded(port, later);
      return async (expected: Buffer) => {
        await until("the bytes", () => Buffer.concat(received).length >= expected.length);
        assert.deepEqual(Buffer.concat(received.splice(0)), expected);
      };
    }

    it(`exchanges frames with python-can's ${peer} interface, and drops its standard and remote frames`, async () => {
      const { path, farPath } = await wire();
      const python = await startPeer("can_mirror.py", peer, farPath);
      later(python.stop);
      const { link, received } = await openRecorded(connector({ path, bitrate: 1_000_000 }), later);
      for (const frame of FRAMES) link.send(frame);

      await python.waitFor(/12006608#(55){8}/);
      await until("the answers", () => received.length >= FRAMES.length);
      assert.deepEqual(
        python.lines().slice(1),
        FRAMES.map((frame) => `extended ${formatCanFrame(frame)}`),
      );
      assert.deepEqual(
        received,
        FRAMES.map(({ id, data }) => ({ id: id + 1, data })),
      );
    });

    it("sets the adapter up on opening, and leaves it quiet on closing", async () => {
      const { path, farPath } = await wire();
      const expectBytes = await listenOn(farPath);
      const { link } = await openRecorded(connector({ path, bitrate: 500_000 }), later);
      await expectBytes(setup(500_000));
      await link.close();
      await expectBytes(Buffer.from(farewell));
    });

    it("sets each bit rate with the bytes that python-can uses", async () => {
      const { path, farPath } = await wire();
      const { received } = await openRecorded(
        serialConnector({ path, baudRate: 115200, parity: "none", stopBits: 1 }),
        later,
      );
      const script = `import can
buses = [can.Bus(interface="${peer}", channel="${farPath}", bitrate=rate, frame_type="EXT", sleep_after_open=0)
         for rate in ${JSON.stringify(CAN_ADAPTER_BITRATES)}]`;
      await run(PYTHON, ["-c", script]);
      for (const rate of CAN_ADAPTER_BITRATES) {
        await until(`the set-up for ${rate}`, () => Buffer.concat(received).includes(setup(rate)));
      }
      const places = CAN_ADAPTER_BITRATES.map((rate) => Buffer.concat(received).indexOf(setup(rate)));
      assert.deepEqual(
        places,
        places.toSorted((a, b) => a - b),
      );
    });
  });
}
