import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { slcanConnector, usbCanAConnector } from "../../../lib/links/can-adapters";
import { SLCAN_CLOSE, slcanFormat, slcanSetup } from "../../../lib/protocol/adapters/slcan";
import { usbCanAFormat, usbCanASetup } from "../../../lib/protocol/adapters/usb-can-a";
import { until } from "../../../scripts/harness/system";
import { openRecorded } from "../../support/link-recorder";
import { createPtyTo } from "../../support/pty";
import { cleanupAfterEach, needsTool } from "../../support/tools";

const FRAME = { id: 0x0600a001, data: Buffer.alloc(0) };
const ADAPTERS = {
  slcan: { connect: slcanConnector, setup: slcanSetup(1e6), format: slcanFormat, last: [SLCAN_CLOSE] },
  "usb-can-a": { connect: usbCanAConnector, setup: [usbCanASetup(1e6)], format: usbCanAFormat, last: [] },
};

describe("a CAN adapter that is set up again", () => {
  const later = cleanupAfterEach();

  for (const [name, { connect, setup, format, last }] of Object.entries(ADAPTERS)) {
    it(`${name}: gets its commands on the open port, and a frame only after them`, async function () {
      needsTool(this, "socat");
      let heard = Buffer.alloc(0);
      const server = createServer((socket) => socket.on("data", (bytes) => (heard = Buffer.concat([heard, bytes]))));
      await once(server.listen(0, "127.0.0.1"), "listening");
      const pty = await createPtyTo((server.address() as AddressInfo).port);
      later(() => (server.close(), pty.unplug()));
      const { link } = await openRecorded(connect({ path: pty.path, bitrate: 1e6 }), later);
      const settingUp = link.setUpAgain();
      link.send(FRAME);
      await settingUp;
      const expected = Buffer.concat([...setup, ...setup, format.encode(FRAME), ...last]);
      await until("the frame", () => heard.includes(format.encode(FRAME)));
      await link.close();
      await until("the last command", () => heard.length >= expected.length);
      assert.deepEqual(heard, expected);
    });
  }
});
