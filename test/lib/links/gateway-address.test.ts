import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Bus } from "../../../lib/bus/bus";
import { canMedium } from "../../../lib/bus/can-medium";
import { PortClaims } from "../../../lib/bus/port-claims";
import { systemClock } from "../../../lib/clock";
import { canGatewayConnector } from "../../../lib/links/can-adapters";
import { readGatewayAddress, resolveHost } from "../../../lib/links/gateway-address";
import { tcpConnector } from "../../../lib/links/tcp";
import { until } from "../../../scripts/harness/system";
import { openRecorded } from "../../support/link-recorder";
import { cleanupAfterEach } from "../../support/tools";

describe("a gateway's host", () => {
  const later = cleanupAfterEach();

  async function listen(onConnection) {
    const server = createServer((socket) => onConnection(socket.on("error", () => {})));
    await once(server.listen(0, "127.0.0.1"), "listening");
    later(() => server.close());
    return (server.address() as AddressInfo).port;
  }

  const UNDERSTOOD = {
    "[::1]": "::1",
    "::1": "::1",
    "[::1]:4001": "::1",
    " lab:4001 ": "lab",
    "tcp://lab": "lab",
    "TCP://[::1]:4001/": "::1",
    "１９２.168.1.20：4001": "192.168.1.20",
    "192.168.001.010": "192.168.1.10",
  };
  for (const [typed, host] of Object.entries(UNDERSTOOD)) {
    it(`"${typed}" is ${host}`, () => assert.deepEqual(readGatewayAddress(typed, 4001), { host, port: 4001 }));
  }

  for (const typed of ["http://lab", "lab/path", "my lab", "[lab]", "[::1", "lab:", "lab:0", "lab:70000", "a@lab"]) {
    it(`"${typed}" is refused`, () => {
      assert.throws(() => readGatewayAddress(typed, 4001), { code: "CONFIG", message: /not a name or an IP address/ });
    });
  }

  it("may give the port, but not another one than the property does", () => {
    assert.equal(tcpConnector({ host: "lab:4001" }).name, "lab:4001");
    assert.throws(() => tcpConnector({ host: "lab:4001", port: 502 }), { code: "CONFIG", message: /4001.*502/ });
    assert.throws(() => tcpConnector({ host: "lab" }), { code: "CONFIG", message: /port is empty/ });
  });

  it("is one address in every spelling", async () => {
    for (const host of ["localhost", "::1", "0:0:0:0:0:0:0:1", "::ffff:127.0.0.1", "::ffff:7f00:1", "0.0.0.0"]) {
      assert.deepEqual(await resolveHost(host), ["127.0.0.1"], host);
    }
    assert.deepEqual(await resolveHost("127.0.0.2"), ["127.0.0.2"]);
  });

  it("is CONFIG for a second bus under another name, which never connects", async () => {
    let connections = 0;
    const port = await listen(() => connections++);
    const options = { timeoutMs: 200, retries: 0, clock: systemClock, ports: new PortClaims() };
    const open = (host) => {
      const bus = new Bus(canGatewayConnector({ host, port }), canMedium(1e6), { ...options, name: host });
      later(() => bus.close());
      return bus.opened();
    };
    await open(`tcp://127.0.0.1:${port}`);
    await assert.rejects(open("localhost"), { code: "CONFIG", message: /both use localhost/ });
    assert.equal(connections, 1);
  });

  it("is suspected of a wrong mode when it hangs up on the first request", async () => {
    const port = await listen((socket) => socket.on("data", () => socket.end()));
    const { link, faults } = await openRecorded(tcpConnector({ host: "127.0.0.1", port }), later);
    link.send(Buffer.from(">01g"));
    await until("the fault", () => faults.length > 0);
    assert.match(faults[0].message, /likely cause.*Modbus TCP/);
  });
});
