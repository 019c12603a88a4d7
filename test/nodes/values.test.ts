import assert from "node:assert/strict";
import { bench, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";

describe("values at a node's door", () => {
  afterEach(unloadFlow);

  it("move nothing and send no byte when they are bad", async () => {
    const flow = await loadFlow([
      ...bench(),
      node("dispense", "pump"),
      node("mix", "pump"),
      node("command", "pump", { command: "dispense" }),
    ]);
    const sent = flow.sent();
    for (const id of ["dispense", "mix", "command"]) {
      for (const payload of [0, "0", "", undefined, null, true, Date.now(), -5, 1001, "1,000", "37 °C", {}, [5], NaN]) {
        const { lh } = await flow.fails("INVALID_INPUT", id, { payload }, /pump/);
        assert.equal(lh.device, "pump");
      }
    }
    await flow.fails("INVALID_INPUT", "dispense", { payload: 2.5 }, /2 .*3/);
    assert.deepEqual(sent, []);
  });

  it("come from every kind of typed input", async () => {
    process.env.LH_TEST_VOLUME = "6";
    const sources = {
      num: "1",
      str: "2 ul",
      json: "3",
      msg: "dose.ul",
      flow: "volume",
      env: "LH_TEST_VOLUME",
      jsonata: "dose.ul + 3",
    };
    const nodes = Object.entries(sources).map(([volumeType, volume]) =>
      node("aspirate", "pump", { id: volumeType, volume, volumeType }),
    );
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump"),
      ...nodes,
      node("aspirate", "pump", { volume: "${LH_TEST_VOLUME}", volumeType: "num" }),
    ]);
    flow.helper.getNode("flow").context().flow.set("volume", 5);
    await flow.run("home");
    const payloads = [];
    for (const id of [...Object.keys(sources), "aspirate"])
      payloads.push((await flow.run(id, { payload: 999, dose: { ul: 4 } })).payload);
    assert.deepEqual(payloads, [1, 2, 3, 4, 5, 6, 7, 6]);
    await flow.fails("INVALID_INPUT", "msg", {});
  });

  it("keep their order when one takes longer to evaluate", async () => {
    const volume = "payload + $sum([1..steps]) * 0";
    const flow = await loadFlow([
      ...bench(),
      node("home", "pump"),
      node("aspirate", "pump", { volume, volumeType: "jsonata" }),
    ]);
    await flow.run("home");
    await Promise.all([
      flow.run("aspirate", { payload: 1, steps: 3000 }),
      flow.run("aspirate", { payload: 2, steps: 1 }),
    ]);
    assert.deepEqual(
      flow.seen.out0.slice(1).map(({ payload }) => payload),
      [1, 2],
    );
  });

  const BAD_PROPERTIES = {
    "an empty number": { volume: "", volumeType: "num" },
    "an unset variable": { volume: "${LH_TEST_UNSET}", volumeType: "num" },
    "a speed of 0": { speed: "0" },
    "a missing device": { device: "gone" },
    "a missing liquid": { liquid: "gone" },
  };
  for (const [what, properties] of Object.entries(BAD_PROPERTIES)) {
    it(`are CONFIG for ${what}`, async () => {
      const flow = await loadFlow([...bench(), node("dispense", "pump", properties)]);
      await flow.fails("CONFIG", "dispense", { payload: 5 });
    });
  }

  it("never turn a reading into a dose, also past nodes that leave the payload alone", async () => {
    const flow = await loadFlow([
      ...bench(),
      ...["home", "aspirate", "dispense", "read-volume"].map((type) => node(type, "pump")),
      ...["read-temp", "set-temp"].map((type) => node(type, "probe")),
      node("read-temp", "probe", { id: "aside", output: "celsius" }),
      node("command", "pump", { command: "aspirate" }),
    ]);
    const reading = await flow.run("home", await flow.run("read-temp"));
    assert.equal(reading.payload, 22);
    await flow.fails("INVALID_INPUT", "aspirate", reading, /get-temperature/);
    await flow.fails("INVALID_INPUT", "command", { ...flow.seen.caught[0], error: undefined });

    const dose = await flow.run("aside", await flow.run("aspirate", { ...reading, payload: 30 }));
    assert.deepEqual([dose.payload, dose.celsius], [30, 22]);
    await flow.fails("INVALID_INPUT", "set-temp", { ...dose });
    assert.equal((await flow.run("dispense", await flow.run("read-volume"))).payload, 30);
  });

  it("never take a difference of temperatures for a target, or the other way round", async () => {
    const flow = await loadFlow([
      ...bench(),
      ...["command", "set-temp", "read-temp"].map((type) => node(type, "probe")),
    ]);
    const window = await flow.run("command", { command: "get-window" });
    await flow.fails("INVALID_INPUT", "set-temp", { ...window }, /get-window/);
    await flow.run("command", { ...window, command: "set-window" });
    await flow.fails("INVALID_INPUT", "command", { ...(await flow.run("read-temp")), command: "set-window" });
  });

  it("choose the device and the channel where the node leaves them empty", async () => {
    const flow = await loadFlow([
      ...bench(),
      device("board", "pid-board", 3),
      node("set-temp"),
      node("read-temp", "board", { what: "target", channel: "2" }),
    ]);
    await flow.run("set-temp", { device: "board", channel: "2", payload: "98.6 °F" });
    assert.equal((await flow.run("read-temp", { device: "probe", channel: 1 })).payload, 37);
    assert.equal((await flow.run("set-temp", { device: "probe", channel: "#lab", payload: "36,66" })).payload, 36.7);
    await flow.fails("INVALID_INPUT", "set-temp", { device: "board", channel: 0, payload: 30 }, /channel/);
    await flow.fails("UNSUPPORTED", "set-temp", { device: "pump", payload: 30 });
    await flow.fails("CONFIG", "set-temp", { device: idOf("probe"), payload: 30 }, /pump, probe, board/);
    await flow.fails("CONFIG", "set-temp", { payload: 30 });
  });
});
