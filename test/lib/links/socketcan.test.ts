import assert from "node:assert/strict";
import { LinkResources } from "../../../lib/links/resources";
import { socketcanConnector } from "../../../lib/links/socketcan";
import { until } from "../../../scripts/harness/system";
import { assertRefused, openRecorded } from "../../support/link-recorder";
import { cleanupAfterEach } from "../../support/tools";

const FRAME = { id: 0x0600d101, data: Buffer.from([0, 100]) };

/** Behaves like the package's channel. Where that would abort the process, this one throws. */
class FakeChannel {
  listeners: Record<string, (frame?: object) => void> = {};
  sent: object[] = [];
  running = false;
  inCallback = false;
  failed = false;
  room = Infinity;

  addListener(event: string, listener: (frame?: object) => void) {
    this.listeners[event] = listener;
  }
  start() {
    assert.ok(!this.running);
    this.running = true;
    if (this.failed) setImmediate(() => this.halt());
  }
  stop() {
    assert.ok(this.running && !this.inCallback);
    this.halt();
  }
  send(frame: object) {
    if (this.sent.length >= this.room) return -1;
    return this.sent.push(frame);
  }
  emit(event: string, frame?: object) {
    this.inCallback = true;
    this.listeners[event](frame);
    this.inCallback = false;
  }
  halt() {
    this.emit("onStopped");
    this.running = false;
  }
}

function computer() {
  const channels: FakeChannel[] = [];
  const can0 = { type: "280", flags: "0x40081", operstate: "up" };
  const host = {
    load: () => ({
      createRawChannelWithOptions(_name: string, options: object) {
        assert.deepEqual(options, { non_block_send: true });
        return channels[channels.push(new FakeChannel()) - 1];
      },
    }),
    attribute: (name: string, file: keyof typeof can0) => (name === "can0" ? can0[file] : undefined),
  };
  return { channels, can0, host, connector: socketcanConnector({ interface: "can0" }, host) };
}

describe("a SocketCAN link", () => {
  const later = cleanupAfterEach();

  it("says how to get the package", async () => {
    const host = { ...computer().host, load: () => assert.fail("Cannot find module 'socketcan'\nRequire stack") };
    const connector = socketcanConnector({ interface: "can0" }, host);
    await assertRefused(connector, "install socketcan", /'socketcan'\).*npm install socketcan/);
  });

  it("opens no socket while the interface is missing, of another kind, down or bus-off", async () => {
    const { channels, can0, host, connector } = computer();
    await assertRefused(socketcanConnector({ interface: "can1" }, host), "no CAN interface", /"can1"/);
    can0.operstate = "down";
    await assertRefused(
      connector,
      "CAN down: ip link",
      /bus-off.*ip link set can0 down" and "sudo ip link set can0 up"/,
    );
    can0.flags = "0x40080";
    await assertRefused(connector, "CAN down: ip link", /ip link set can0 up type can bitrate 1000000"/);
    can0.type = "1";
    await assertRefused(connector, "no CAN interface", /ip link show/);
    assert.equal(channels.length, 0);
  });

  it("sends extended frames, and receives only extended data frames", async () => {
    const { channels, connector } = computer();
    const { link, received } = await openRecorded(connector, later);
    link.send(FRAME);
    for (const kind of [{ ext: undefined }, { rtr: true }, { err: true }, { data: Buffer.alloc(12) }, {}]) {
      channels[0].emit("onMessage", { ...FRAME, ext: true, ...kind });
    }
    assert.deepEqual([channels[0].sent, received], [[{ ...FRAME, ext: true }], [FRAME]]);
  });

  it("keeps oversized data from the package", async () => {
    const { channels, connector } = computer();
    const { link, faults } = await openRecorded(connector, later);
    link.send({ id: 1, data: Buffer.alloc(200) });
    assert.deepEqual([channels[0].sent, faults.length], [[], 1]);
  });

  it("keeps a listener's exception from the package", async () => {
    const { channels, connector } = computer();
    let fault;
    const link = await connector.open({ data: () => assert.fail("odd"), lost: (lost) => (fault = lost) });
    later(() => link.close());
    channels[0].emit("onMessage", { ...FRAME, ext: true });
    assert.match((await until("the fault", () => fault)).message, /odd/);
  });

  it("carries a burst over the kernel's short queue, but is lost when nothing acknowledges", async () => {
    const { channels, connector } = computer();
    const { link, faults } = await openRecorded(connector, later);
    channels[0].room = 10;
    for (let id = 0; id < 13; id++) link.send({ ...FRAME, id });
    channels[0].room = 12;
    assert.match((await until("the fault", () => faults[0])).message, /no device acknowledges/);
    assert.deepEqual(
      channels[0].sent.map(({ id }) => id),
      [...Array(12).keys()],
    );
  });

  for (const [when, provoke] of Object.entries({ "on sending": (link) => link.send(FRAME), "while idle": () => {} })) {
    it(`notices ${when} that the interface is down, although the package says nothing`, async () => {
      const { channels, can0, connector } = computer();
      const { link, faults } = await openRecorded(connector, later);
      [can0.flags, channels[0].room] = ["0x80", 0];
      provoke(link);
      assert.equal((await until("the fault", () => faults[0])).hint, "CAN down: ip link");
    });
  }

  it("replaces a channel that stopped by itself, without stopping it again", async () => {
    const { channels, connector } = computer();
    const { link, faults } = await openRecorded(connector, later);
    channels[0].stop = () => channels.push(channels[0]);
    channels[0].halt();
    await until("the fault", () => faults[0]);
    await link.close();
    await openRecorded(connector, later);
    assert.deepEqual(
      channels.map(({ running }) => running),
      [false, true],
    );
  });

  it("uses one socket for any number of connections, unless it failed in between", async () => {
    const { channels, host } = computer();
    const resources = new LinkResources();
    const connect = () => openRecorded(socketcanConnector({ interface: "can0", resources }, host), later);
    for (let count = 0; count < 3; count++) await (await connect()).link.close();
    assert.deepEqual([channels.length, channels[0].running], [1, false]);
    channels[0].failed = true;
    (await connect()).link.send(FRAME);
    assert.equal(channels[1].sent.length, 1);
  });
});
