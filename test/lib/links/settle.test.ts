import assert from "node:assert/strict";
import { type LinkEvents, LinkFault } from "../../../lib/links/link";
import { settled } from "../../../lib/links/settle";
import { assertRefused, openRecorded } from "../../support/link-recorder";
import { cleanupAfterEach } from "../../support/tools";

const GONE = new LinkFault("unplugged: replug", "gone");

function careless(whileOpening: (events: LinkEvents<string>) => void = () => {}) {
  const state = { sent: [] as string[], closes: 0, events: undefined as unknown as LinkEvents<string> };
  const transport = {
    name: "wire",
    identity: () => "wire",
    async open(events: LinkEvents<string>) {
      whileOpening((state.events = events));
      return {
        send(data: string) {
          if (data === "bad") throw new Error("too long");
          state.sent.push(data);
        },
        async close() {
          state.closes += 1;
          throw new Error("cannot close");
        },
      };
    },
  };
  return { state, connector: settled(transport, 1) };
}

describe("every link", () => {
  const later = cleanupAfterEach();

  it("drops what came before it was open", async () => {
    const { state, connector } = careless((events) => events.data("old"));
    const { received } = await openRecorded(connector, later);
    state.events.data("new");
    assert.deepEqual(received, ["new"]);
  });

  it("fails to open, and frees the port, if it is lost while opening", async () => {
    const { state, connector } = careless((events) => events.lost(GONE));
    await assertRefused(connector, "unplugged: replug", /gone/);
    assert.equal(state.closes, 1);
  });

  it("turns any failure to open into a fault that names the port", async () => {
    await assertRefused(careless(() => assert.fail("odd")).connector, "link failed", /wire failed: odd/);
  });

  it("is lost once, and then neither sends nor receives", async () => {
    const { state, connector } = careless();
    const { link, received, faults } = await openRecorded(connector, later);
    state.events.lost(GONE);
    state.events.lost(GONE);
    state.events.data("late");
    link.send("stale");
    assert.deepEqual([faults, received, state.sent], [[GONE], [], []]);
  });

  it("reports a failed send instead of throwing", async () => {
    const { link, faults } = await openRecorded(careless().connector, later);
    link.send("bad");
    assert.match(faults[0].message, /too long/);
  });

  it("closes once, without an error, and then says nothing", async () => {
    const { state, connector } = careless();
    const { link, received, faults } = await openRecorded(connector, later);
    await Promise.all([link.close(), link.close()]);
    state.events.data("late");
    state.events.lost(GONE);
    link.send("stale");
    assert.deepEqual([state.closes, faults, received, state.sent], [1, [], [], []]);
  });
});
