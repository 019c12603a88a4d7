import assert from "node:assert/strict";
import { once } from "node:events";
import { chmodSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { serialConnector } from "../../../lib/links/serial";
import { until } from "../../../scripts/harness/system";
import { assertRefused, openRecorded } from "../../support/link-recorder";
import { createPtyTo } from "../../support/pty";
import { cleanupAfterEach, needsTool } from "../../support/tools";

const NOBODY = 65534;

function openTerminals(): string[] {
  return readdirSync("/proc/self/fd").flatMap((fd) => {
    try {
      return [readlinkSync(`/proc/self/fd/${fd}`)].filter((target) => target.startsWith("/dev/pts/"));
    } catch {
      return [];
    }
  });
}

for (const portable of [false, true]) {
  describe(`a serial link, ${portable ? "as on Windows" : "through its descriptor"}`, () => {
    const later = cleanupAfterEach();

    before(function () {
      needsTool(this, "socat");
    });

    async function wire(farEnd: (socket: Socket) => void = (socket) => socket.pipe(socket)) {
      const server = createServer({ noDelay: true }, (socket) => {
        later(() => socket.destroy());
        farEnd(socket.on("error", () => {}));
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      later(() => server.close());
      const pty = await createPtyTo((server.address() as AddressInfo).port);
      later(() => pty.unplug());
      return {
        pty,
        connector: serialConnector({ path: pty.path, baudRate: 115200, parity: "none", stopBits: 1, portable }),
      };
    }

    it("answers through promises with no timer to wake the event loop", async () => {
      const { connector } = await wire();
      let answer: (bytes: Buffer) => void;
      const link = await connector.open({ data: (bytes) => answer(bytes), lost: assert.ifError });
      later(() => link.close());
      for (let byte = 0; byte < 256; byte++) {
        const echo = new Promise((resolve) => (answer = resolve));
        link.send(Buffer.from([byte]));
        assert.deepEqual(await echo, Buffer.from([byte]));
      }
    });

    it("lets the event loop sleep while idle", async () => {
      await openRecorded((await wire()).connector, later);
      let turns = 0;
      let counter: NodeJS.Immediate;
      const count = () => (counter = setImmediate(() => ((turns += 1), count())).unref());
      count();
      await delay(300);
      clearImmediate(counter);
      assert.ok(turns < 15, `${turns} turns`);
    });

    it("carries a burst larger than the driver's buffer, in order", async () => {
      const chunks: Buffer[] = [];
      const { connector } = await wire((socket) => socket.on("data", (bytes) => chunks.push(bytes)));
      const { link, faults } = await openRecorded(connector, later);
      const burst = Array.from({ length: 40 }, (_, index) => Buffer.alloc(2500, index));
      for (const bytes of burst) link.send(bytes);
      await until("the burst", () => Buffer.concat(chunks).length === 100_000 || faults.length > 0);
      assert.deepEqual(faults, []);
      assert.ok(Buffer.concat(chunks).equals(Buffer.concat(burst)));
    });

    it("drops what arrived before it was opened", async () => {
      const { connector } = await wire((socket) => (socket.write("old"), socket.pipe(socket)));
      await delay(200);
      const { link, received } = await openRecorded(connector, later);
      link.send(Buffer.from("!"));
      await until("the echo", () => received.length > 0);
      assert.equal(received.join(""), "!");
    });

    it("is lost when the far end takes no more data", async () => {
      const { link, faults } = await openRecorded((await wire(() => {})).connector, later);
      const block = Buffer.alloc(1_000_000);
      await until("the fault", () => (link.send(block), faults.length > 0));
      assert.match(faults[0].message, /takes no more data/);
    });

    it("notices unplugging while idle, and sends nothing stale after replugging", async () => {
      const { pty, connector } = await wire();
      const first = await openRecorded(connector, later);
      await pty.unplug();
      await until("the fault", () => first.faults.length > 0);
      first.link.send(Buffer.from("stale"));
      await first.link.close();
      await assertRefused(connector, "no port: check path", /Plug the adapter in/);

      await pty.replug();
      const second = await openRecorded(connector, later);
      second.link.send(Buffer.from("!"));
      await until("the echo", () => second.received.length > 0);
      assert.equal(second.received.join(""), "!");
      assert.deepEqual(
        first.faults.map(({ hint }) => hint),
        ["unplugged: replug"],
      );
    });

    it("says that a held port is busy, and leaks no descriptor by retrying, reopening or unplugging", async () => {
      const { pty, connector } = await wire();
      const before = openTerminals();
      for (let round = 0; round < 10; round++) {
        const { link } = await openRecorded(connector, later);
        await assertRefused(connector, "port busy: free it", /in use/);
        assert.equal(openTerminals().length, before.length + 1);
        if (round === 9) await pty.unplug();
        await link.close();
      }
      assert.deepEqual(openTerminals(), before);
    });

    it("says how to get permission for a forbidden port", async () => {
      const { pty } = await wire();
      const path = realpathSync(pty.path);
      chmodSync(path, 0);
      const root = process.geteuid?.() === 0;
      if (root) process.seteuid?.(NOBODY);
      try {
        const connector = serialConnector({ path, baudRate: 9600, parity: "even", stopBits: 2, portable });
        await assertRefused(connector, "no permission", /dialout/);
      } finally {
        if (root) process.seteuid?.(0);
      }
    });
  });
}
