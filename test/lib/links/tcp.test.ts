import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { canGatewayConnector } from "../../../lib/links/can-adapters";
import { explainConnectFailure, tcpConnector } from "../../../lib/links/tcp";
import { gatewayFormat } from "../../../lib/protocol/adapters/gateway";
import { until } from "../../../scripts/harness/system";
import { assertRefused, openRecorded } from "../../support/link-recorder";
import { cleanupAfterEach } from "../../support/tools";

describe("a TCP gateway", () => {
  const later = cleanupAfterEach();

  async function gateway(greet: (socket: Socket) => void = () => {}) {
    const sockets: Socket[] = [];
    const server = createServer({ noDelay: true }, (socket) => {
      sockets.push(socket.on("error", () => {}));
      greet(socket);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    later(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
    return { server, sockets, address: { host: "127.0.0.1", port: (server.address() as AddressInfo).port } };
  }

  it("carries bytes both ways, but not what it had kept from before", async () => {
    const { address } = await gateway((socket) => (socket.write("old"), socket.pipe(socket)));
    const { link, received } = await openRecorded(tcpConnector(address), later);
    link.send(Buffer.from("new"));
    await until("the echo", () => received.length > 0);
    assert.equal(received.join(""), "new");
  });

  it("stays in step when old CAN frames end in mid-frame", async () => {
    // Read from its sixth byte on, this frame and the next would make another.
    const old = gatewayFormat.encode({ id: 0x0601a001, data: Buffer.from("880601a001010000", "hex") });
    const fresh = { id: 0x0601d101, data: Buffer.from([1]) };
    const { address, sockets } = await gateway((socket) => socket.write(Buffer.concat([old, old.subarray(0, 5)])));
    const { received } = await openRecorded(canGatewayConnector(address), later);
    sockets[0].write(Buffer.concat([old.subarray(5), gatewayFormat.encode(fresh)]));
    await until("the frames", () => received.length === 2);
    assert.deepEqual(received.at(-1), fresh);
  });

  for (const how of ["end", "resetAndDestroy"] as const) {
    it(`is lost when the gateway calls ${how}, and can then be closed`, async () => {
      const { address, sockets } = await gateway();
      const { link, faults } = await openRecorded(tcpConnector(address), later);
      sockets[0][how]();
      await until("the fault", () => faults.length > 0);
      await link.close();
      assert.deepEqual(
        faults.map(({ hint }) => hint),
        ["gateway lost"],
      );
    });
  }

  it("gives no uncaught error for a reset that crosses the close", async () => {
    const { address, sockets } = await gateway();
    const { link, faults } = await openRecorded(tcpConnector(address), later);
    sockets[0].resetAndDestroy();
    link.send(Buffer.from("late"));
    await link.close();
    assert.deepEqual(faults, []);
  });

  it("is lost when the gateway stops reading, and closing discards the unsent bytes", async () => {
    const { address, sockets } = await gateway();
    const { link, faults } = await openRecorded(tcpConnector(address), later);
    const block = Buffer.alloc(8192);
    let sent = 0;
    for (; faults.length === 0 && sent < 2 ** 28; sent += block.length) link.send(block);
    assert.match(faults[0].message, /takes no more data/);
    await link.close();
    await new Promise((resolve) => sockets[0].resume().on("close", resolve));
    assert.ok(sockets[0].bytesRead < sent / 2, `${sockets[0].bytesRead} of ${sent} bytes arrived`);
  });

  it("fails to open when the gateway hangs up at once", async () => {
    const { address } = await gateway((socket) => socket.end());
    await assertRefused(tcpConnector(address), "gateway lost", /no other client/);
  });

  it("names a closed port, an impossible port and a missing host", async () => {
    const { server, address } = await gateway();
    await once(server.close(), "close");
    await assertRefused(tcpConnector(address), "refused: check port", new RegExp(`127.0.0.1:${address.port}`));
    await assertRefused(tcpConnector({ ...address, port: 70_000 }), "refused: check port", /70000/);
    await assertRefused(tcpConnector({ ...address, host: "" }), "no host: check name", /no host is given/);
    const unknown = Object.assign(new Error(""), { code: "ENOTFOUND" });
    assert.equal(explainConnectFailure("gateway:502", unknown).hint, "no host: check name");
  });

  it("may fail silently, and is one gateway in any letter case", () => {
    const [bytes, frames] = [tcpConnector({ host: "Lab", port: 1 }), canGatewayConnector({ host: "lab", port: 1 })];
    assert.deepEqual([bytes.failsSilently, frames.failsSilently], [true, true]);
    assert.equal(bytes.identity(), frames.identity());
    assert.notEqual(bytes.identity(), tcpConnector({ host: "lab", port: 2 }).identity());
  });
});
