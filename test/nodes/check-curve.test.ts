import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import contexts from "@node-red/runtime/lib/nodes/context";
import { randomFrom, strokeCurve } from "../lib/liquid/made-curves";
import { bus, device, idOf, loadFlow, newDataDir, node, unloadFlow } from "../support/flow";

const ID = "check-curve";
const FORMAT_1 = readFileSync(path.join(__dirname, "../fixtures/references-format-1.json"));
const STORED_PROFILE = "aspirate 100 µL at 500 µL/s";
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe("lh-check-curve", () => {
  let random;
  beforeEach(() => (random = randomFrom(3)));
  afterEach(unloadFlow);

  const stroke = (profile?, resistance = 1) => ({
    lh: { profile, curve: strokeCurve(random, { resistance: () => resistance }) },
  });
  const teach = (flow, profile?, count = 20) =>
    Promise.all(many(count, () => flow.run(ID, { action: "learn", ...stroke(profile) })));
  const verdictOf = async (flow, msg) => (await flow.send(ID, msg)).msg.lh.verdict;
  const profiles = async (flow, lh?) =>
    (await flow.run(ID, { action: "export", lh })).payload.references.map(({ profile }) => profile);

  it("judges from the twentieth curve on, and keeps the message", async () => {
    const flow = await loadFlow([node(ID)]);
    await teach(flow, undefined, 19);
    await flow.fails("NOT_LEARNED", ID, stroke(), /19 of the 20/);
    const [learned] = await teach(flow, undefined, 1);
    assert.equal(learned.lh.learned, 20);

    const { curve } = stroke().lh;
    const { payload, topic, lh } = await flow.run(ID, { payload: 100, topic: "A1", lh: { curve, device: "pump" } });
    assert.deepEqual([payload, topic, lh.device, lh.curve, lh.verdict], [100, "A1", "pump", curve, "ok"]);
    assert.deepEqual(
      [lh.band.ms, lh.band.low.length, lh.band.high.length],
      [curve.ms, curve.ms.length, curve.ms.length],
    );
    assert.ok(curve.ms.includes(lh.departure.ms) && lh.departure.size < 5);
  });

  it("sends a failed curve to output 2, and leaves no verdict on a later learn", async () => {
    const flow = await loadFlow([node(ID)]);
    await teach(flow);
    const { msg, sink } = await flow.send(ID, stroke(undefined, 4));
    assert.deepEqual([sink, msg.lh.verdict], ["out1", "clog"]);
    assert.equal((await flow.run(ID, { action: " Learn ", lh: msg.lh })).lh.verdict, undefined);
  });

  it("keeps profiles apart, whatever they are called", async () => {
    const flow = await loadFlow([node(ID)]);
    await teach(flow, "__proto__");
    await teach(flow, "a.b[0]", 1);
    assert.equal(await verdictOf(flow, stroke("__proto__")), "ok");
    for (const other of ["constructor", "a.b[0]", undefined]) await flow.fails("NOT_LEARNED", ID, stroke(other));
    assert.deepEqual(await profiles(flow, { profile: "a.b[0]" }), ["a.b[0]"]);

    await flow.run(ID, { action: "reset", lh: { profile: "a.b[0]" } });
    assert.deepEqual(await profiles(flow), ["__proto__"]);
    await flow.run(ID, { action: "reset" });
    assert.deepEqual(await profiles(flow), []);
  });

  it("imports a stored reference of format 1 beside its own, and exports a copy", async () => {
    const flow = await loadFlow([node(ID), node(ID, undefined, { id: "export", action: "export" })]);
    await teach(flow, "own", 1);
    await flow.run(ID, { action: "import", payload: FORMAT_1 });
    const { payload } = await flow.run(ID, { action: "export" });
    assert.deepEqual(payload.references.slice(1), JSON.parse(FORMAT_1.toString()).references);

    payload.references[1].curves.length = 0;
    const verdicts = await Promise.all([1, 4, 0.1].map((factor) => verdictOf(flow, stroke(STORED_PROFILE, factor))));
    assert.deepEqual(verdicts, ["ok", "clog", "air"]);
    assert.deepEqual((await flow.run("export", { action: "check" })).payload, { format: 1, references: [] });
  });

  it("refuses a bad message, and changes nothing", async () => {
    const flow = await loadFlow([node(ID)]);
    const spoilt = JSON.parse(FORMAT_1.toString());
    spoilt.references.push({ profile: "other", curves: [{ ms: [0, 1], pressure: [0, "x"] }] });
    for (const [msg, text] of [
      [{ action: "import", payload: spoilt }, /references\[1\]/],
      [{ action: "learn" }, /straight after a stroke with a probe/],
      [{ action: "learn", lh: "text" }, /msg.lh.curve is missing/],
      [{ action: "learn", ...stroke({}) }, /msg.lh.profile/],
      [{ action: "teach", ...stroke() }, /msg.action/],
    ]) {
      await flow.fails("INVALID_INPUT", ID, msg, text);
    }
    assert.deepEqual(await profiles(flow), []);
  });

  it("never overwrites stored references that it cannot read, until it is reset", async () => {
    const flow = await loadFlow([node(ID)]);
    flow.helper.getNode(ID).context().set("references", { format: 2 });
    await flow.fails("CONFIG", ID, { action: "learn", ...stroke() }, /format.*"reset"/);
    await flow.run(ID, { action: "reset" });
    assert.equal((await teach(flow, "p", 1))[0].lh.learned, 1);
  });

  it("never judges a real stroke by what it learned on the simulator, and keeps both across a restart", async () => {
    const simulated = () => ({ lh: { ...stroke("p").lh, simulated: true } });
    const first = await loadFlow([node(ID)]);
    for (let count = 0; count < 20; count++) await first.run(ID, { action: "learn", ...simulated() });
    await first.fails("NOT_LEARNED", ID, stroke("p"));
    assert.equal((await teach(first, "p", 1))[0].lh.learned, 1);
    await unloadFlow();
    // Another folder, so that nothing is left in memory.
    await loadFlow([node(ID)]);
    await unloadFlow();
    const second = await loadFlow([node(ID)], { dataDir: first.dataDir });
    assert.equal((await second.run(ID, simulated())).lh.learned, 20);
    assert.equal((await second.fails("NOT_LEARNED", ID, stroke("p"))).lh.learned, 1);
  });

  for (const cache of [true, false]) {
    it(`survives a restart with context in files, ${cache ? "cached" : "with no cache"}`, async () => {
      const dir = mkdtempSync(path.join(tmpdir(), "lh-context-"));
      const start = async (contextStorage) => {
        contexts.init({ contextStorage });
        await contexts.load();
      };
      const files = { default: { module: "localfilesystem", config: { dir, cache } } };
      try {
        const flow = await loadFlow([node(ID)]);
        await start(files);
        await teach(flow, "__proto__");
        await contexts.close();
        await start(files);
        flow.state.RED.settings.liquidHandling = { dataDir: newDataDir() };
        await flow.redeploy([node(ID)]);
        const { lh } = await flow.run(ID, stroke("__proto__"));
        assert.deepEqual([lh.verdict, lh.learned], ["ok", 20]);
      } finally {
        await contexts.close();
        await start(undefined);
        rmSync(dir, { recursive: true });
      }
    });
  }

  it("passes 200 simulated strokes, and names the simulator's clog and air", async () => {
    // Ten benches share the strokes, which take their real time.
    const benches = many(10, (index) => [
      bus({ id: `bus${index}` }),
      device(`pump${index}`, "ESM1000UL", 1, { serialBus: `bus${index}` }),
      device(`probe${index}`, "SKtemp", 2, { serialBus: `bus${index}` }),
      node("aspirate", `pump${index}`, { id: `aspirate${index}`, probe: idOf(`probe${index}`), speed: 250 }),
    ]);
    const flow = await loadFlow([...benches.flat(), node("home"), node("simulate", "probe0"), node(ID)]);
    await Promise.all(many(10, (index) => flow.run("home", { device: `pump${index}` })));
    const aspirate = async (index) => ({ lh: (await flow.send(`aspirate${index % 10}`, { payload: 30 })).msg.lh });
    const strokes = await Promise.all(many(220, aspirate));

    for (const msg of strokes.slice(0, 20)) await flow.run(ID, { action: "learn", ...msg });
    // A recording with the stroke missing from it rightly fails, and an overloaded test machine makes some.
    const isWhole = ({ lh: { curve } }) => curve.ms.every((ms, index) => ms - (curve.ms[index - 1] ?? 0) < 50);
    const whole = strokes.slice(20).filter(isWhole);
    assert.deepEqual(new Set(await Promise.all(whole.map((msg) => verdictOf(flow, msg)))), new Set(["ok"]));

    for (const fault of ["air", "clog"]) {
      await flow.run("simulate", { payload: fault });
      let msg = await aspirate(0);
      for (let tries = 0; tries < 3 && !isWhole(msg); tries++) msg = await aspirate(0);
      assert.equal(await verdictOf(flow, msg), fault);
    }
  });
});
