import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { LinkResources } from "../../../lib/links/resources";
import { socketcanConnector } from "../../../lib/links/socketcan";
import { run, until } from "../../../scripts/harness/system";
import { assertRefused, openRecorded } from "../../support/link-recorder";
import { cleanupAfterEach, needsTool } from "../../support/tools";
import { needsSpareInterface, needsVcan0, SPARE } from "./vcan0";

const FRAME = { id: 0x0600d101, data: Buffer.from([0, 100]) };

function receivingSockets(): number {
  return readFileSync("/proc/net/can/rcvlist_all", "utf8").match(/ raw$/gm)?.length ?? 0;
}

describe("a link through the real socketcan package", function () {
  this.timeout(120_000);
  const later = cleanupAfterEach();
  // One for all connections, as in a running Node-RED.
  const resources = new LinkResources();
  const open = (name: string) => openRecorded(socketcanConnector({ interface: name, resources }), later);

  before(function () {
    needsVcan0(this);
  });

  async function assertWorks(name: string) {
    const [near, far] = [await open(name), await open(name)];
    near.link.send(FRAME);
    far.link.send({ ...FRAME, id: 1 });
    await until("the frames", () => near.received.length > 0 && far.received.length > 0);
    assert.deepEqual([near.received, far.received], [[{ ...FRAME, id: 1 }], [FRAME]]);
    await Promise.all([near.link.close(), far.link.close()]);
  }

  it("carries frames both ways, small ids too, and does not hear itself", () => assertWorks("vcan0"));

  it("ignores standard, remote, error and CAN FD frames, and what came while it was closed", async function () {
    const cansend = needsTool(this, "cansend");
    await (await open("vcan0")).link.close();
    await run(cansend, ["vcan0", "0601D101#02"]);
    const { received, faults } = await open("vcan0");
    for (const frame of ["123#01", "0600D101#R", "20000004#00", `0600D101##0${"00".repeat(12)}`, "0600D101#0064"]) {
      await run(cansend, ["vcan0", frame]);
    }
    await until("the frame", () => received.length > 0);
    assert.deepEqual([received, faults], [[FRAME], []]);
  });

  it("opens no more sockets for more connections", async () => {
    await (await open("vcan0")).link.close();
    const before = receivingSockets();
    assert.ok(before > 0);
    for (let count = 0; count < 10; count++) await (await open("vcan0")).link.close();
    assert.ok(receivingSockets() <= before);
  });

  it("is lost when the interface goes down, and works once it is up again", async function () {
    const ipLink = await needsSpareInterface(this, later);
    const { link, faults } = await open(SPARE);
    await ipLink(`set ${SPARE} down`);
    assert.equal((await until("the fault", () => faults[0])).hint, "CAN down: ip link");
    await link.close();
    await assertRefused(socketcanConnector({ interface: SPARE }), "CAN down: ip link", /is down/);
    await ipLink(`set ${SPARE} up`);
    await assertWorks(SPARE);
  });

  it("is lost when the interface is removed, and works once it is back", async function () {
    const ipLink = await needsSpareInterface(this, later);
    const { link, faults } = await open(SPARE);
    await ipLink(`delete ${SPARE}`);
    await until("the fault", () => faults[0]);
    await link.close();
    await assertRefused(socketcanConnector({ interface: SPARE }), "no CAN interface", /lhtest0/);
    await ipLink(`add ${SPARE} up type vcan`);
    await assertWorks(SPARE);
  });

  it("opens at once after the interface was down between two connections", async function () {
    const ipLink = await needsSpareInterface(this, later);
    await (await open(SPARE)).link.close();
    await ipLink(`set ${SPARE} down`);
    await ipLink(`set ${SPARE} up`);
    await assertWorks(SPARE);
  });
});
