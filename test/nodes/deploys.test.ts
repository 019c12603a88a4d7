import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { bench, loadFlow, node, unloadFlow, wait } from "../support/flow";

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;

describe("deploys", () => {
  afterEach(unloadFlow);

  it("give a stroke under way an honest outcome, and the next one waits for the plunger", async () => {
    const nodes = (name) => [
      ...bench(),
      node("home", "pump"),
      node("aspirate", "pump", { name, speed: "100" }),
      node("dispense", "pump"),
    ];
    const flow = await loadFlow(nodes("before"));
    await flow.run("home");
    const moves = [];
    flow.unit("pump").moved.add((move) => moves.push(move));
    const old = flow.fails("OUTCOME_UNKNOWN", "aspirate", { payload: 100 }, /deploy/);
    await until("the plunger", () => moves.length === 1);
    await flow.redeploy(nodes("after"), "nodes");
    await old;
    assert.equal((await flow.run("dispense", { payload: 10 })).lh.held, 90);
    assert.ok(moves[1].startedAt >= moves[0].endsAt);
    assert.equal(flow.unit("pump").setting("aspirate-speed"), 500);
  });

  it("leave the siblings of a changed or disabled node running", async () => {
    const nodes = (change) => {
      const [bus, pump, probe] = bench();
      const heating = node("set-temp", "probe", { wait: true, hold: 0.5 });
      return [bus, { ...pump, ...change }, probe, heating, node("read-volume", "pump")];
    };
    const flow = await loadFlow(nodes({}));
    const heating = flow.run("set-temp", { payload: 22 });
    await flow.redeploy(nodes({ address: 3 }), "nodes");
    await flow.run("read-volume");
    await flow.redeploy(nodes({ d: true }), "nodes");
    await flow.fails("CONFIG", "read-volume", {}, /missing or disabled/);
    await heating;
  });

  it("leak no timer or listener and double no output, fifty times over, some mid-command", async () => {
    const nodes = (round) => [
      ...bench(),
      node("home", "pump", { name: `round ${round}` }),
      node("watch", "probe", { name: `round ${round}`, command: "get-window", interval: 5, wires: [[], []] }),
      node("trace", undefined, { name: `round ${round}`, serialBus: "bus", wires: [[]] }),
      node("read-pressure", "probe", { wires: [["out1"]] }),
    ];
    const before = timers();
    const flow = await loadFlow(nodes(0));
    const listeners = () => [flow.bus().bus.stateChanged, flow.bus().bus.traced].map((event) => event.listeners.size);
    await wait(5);
    const atStart = listeners();
    for (let round = 1; round <= 50; round++) {
      void flow.send("home");
      await wait(round % 7);
      await flow.redeploy(nodes(round), round % 10 === 5 ? "full" : "nodes");
    }
    await flow.send("read-pressure");
    await wait(20);
    assert.deepEqual([flow.seen.out1.length, listeners()], [1, atStart]);
    await unloadFlow();
    await until("the timers to end", () => timers() <= before + 1, 2000);
  });

  it("keep the message whole between Split and Join, and its HTTP objects", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump", { wires: [["split"]] }),
      { id: "split", type: "split", arraySplt: 1, wires: [["aspirate"]] },
      node("aspirate", "pump", { wires: [["join"]] }),
      { id: "join", type: "join", mode: "auto" },
    ]);
    const res = {};
    void flow.send("home", { payload: ["1 µL", 2, "0.003 mL"], res });
    await until("the joined message", () => flow.seen.out0.length === 1);
    assert.deepEqual(flow.seen.out0[0].payload, [1, 2, 3]);
    assert.equal(flow.seen.out0[0].res, res);
  });
});
