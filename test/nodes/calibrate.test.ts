import assert from "node:assert/strict";
import { savedWeighings, WEIGHINGS } from "../lib/liquid/saved-weighings";
import { bench, canBus, device, loadFlow, node, unloadFlow } from "../support/flow";

const Z = 1.00285;
const BENCHES = { "RS-485": bench(), CAN: [canBus(), device("pump", "ESM1000UL", 1, { canBus: "can" })] };
const weighed = (...pairs) => ({ payload: pairs.map(([volume, delivered]) => ({ volume, mass: delivered / Z })) });
const table = (...pairs) => pairs.map(([volume, correction]) => ({ volume, correction }));

async function load(properties = {}, config = bench()) {
  const flow = await loadFlow([
    ...config,
    node("calibrate", "pump", properties),
    node("command", "pump"),
    node("home", "pump"),
    node("aspirate", "pump", { speed: 50_000 }),
    node("dispense", "pump", { speed: 50_000 }),
  ]);
  const command = async (name, payload?) => (await flow.run("command", { command: name, payload })).payload;
  const slot = { table: 0, direction: "dispense" };
  return {
    ...flow,
    command,
    store: (points) => command("set-calibration", { ...slot, points }),
    stored: async (other = slot) => (await command("get-calibration", other)).points,
  };
}

describe("lh-calibrate", () => {
  afterEach(unloadFlow);

  it("reports each volume and the table it would write, and writes nothing", async () => {
    const flow = await load();
    await flow.store(table([100, 1]));
    const { payload, lh } = await flow.run("calibrate", { payload: "volume,mass\n100,96.6\n100,96.7\n100,96.8" });
    assert.deepEqual(payload, {
      rows: [{ volume: 100, n: 3, mean: 96.9757, error: -3.0243, cv: 0.1034, pass: true }],
      points: table([100, 4.024]),
      written: false,
    });
    assert.deepEqual([lh.device, lh.command, lh.z], ["pump", "calibrate", Z]);
    assert.deepEqual(await flow.stored(), table([100, 1]));
  });

  for (const [wire, config] of Object.entries(BENCHES)) {
    it(`brings a pump that is 3% short within 0.5% in one round, and keeps it there in a second, on ${wire}`, async () => {
      const flow = await load({ write: true }, config);
      let delivered;
      flow.unit("pump").moved.add(({ from, to }) => (delivered = 0.97 * (from - to)));
      const weigh = async () => {
        await flow.run("home");
        const pairs = [];
        for (const volume of [20, 200, 700]) {
          await flow.run("aspirate", { payload: Math.ceil(volume * 1.05) });
          await flow.run("dispense", { payload: volume });
          pairs.push([volume, delivered]);
        }
        return pairs;
      };
      const worst = (pairs) => Math.max(...pairs.map(([volume, got]) => Math.abs(got / volume - 1)));
      const round = async (pairs) => {
        const { payload } = await flow.run("calibrate", weighed(...pairs));
        assert.match(payload.next, /save and restart/);
        assert.deepEqual(await flow.stored(), payload.points);
        for (const name of ["save", "restart"]) await flow.command(name);
        return weigh();
      };

      const before = await weigh();
      const first = await round(before);
      const second = await round(first);
      assert.ok(worst(before) > 0.029 && worst(first) < 0.005, `${worst(before)}, then ${worst(first)}`);
      assert.ok(worst(second) <= worst(first), `${worst(first)}, then ${worst(second)}`);
    });
  }

  it("gives the same result however the sheet was saved", async () => {
    const flow = await load({ fresh: true });
    const { payload: clean } = await flow.run("calibrate", { payload: WEIGHINGS });
    assert.equal(clean.rows.length, 3);
    for (const [way, payload] of savedWeighings()) {
      assert.deepEqual((await flow.run("calibrate", { payload })).payload, clean, way);
    }
  });

  it("uses its table, direction, temperature and pressure, and neither saves nor restarts", async () => {
    const flow = await load({
      write: "true",
      table: "5",
      direction: "aspirate",
      temperature: "25",
      pressure: "101.3 kPa",
    });
    await flow.run("calibrate", { payload: [{ volume: 100, mass: 100 }] });
    const slot = { table: 5, direction: "aspirate" };
    assert.deepEqual([await flow.stored(slot), await flow.stored()], [table([100, -0.4]), []]);
    await flow.command("restart");
    assert.deepEqual(await flow.stored(slot), []);
  });

  it("keeps stored points at other volumes, and refuses a table with no room for them", async () => {
    const flow = await load({ write: true });
    const five = [10, 20, 30, 40, 50].map((volume) => [volume, 1]);
    await flow.store(table(...five));
    const { lh } = await flow.run("calibrate", weighed([100, 98]));
    await flow.fails("INVALID_INPUT", "calibrate", weighed([200, 198]), /stored ones \(10, 20, 30, 40, 50, 100 µL\)/);
    assert.deepEqual([lh.previous, await flow.stored()], [table(...five), table(...five, [100, 3])]);
  });

  it("starts a new table with fresh, and names the points that go", async () => {
    const flow = await load({ write: true, fresh: true });
    await flow.store(table([10, 1], [100, 5]));
    const { payload, lh } = await flow.run("calibrate", weighed([100, 98]));
    assert.deepEqual([await flow.stored(), payload.dropped], [table([100, 2]), table([10, 1])]);
    assert.match(lh.warning, /10 µL/);
  });

  it("sends nothing for weighings that must not be written", async () => {
    const flow = await load({ write: true });
    const sent = flow.sent();
    const seven = [1, 2, 3, 4, 5, 6, 7].map((volume) => [volume, volume]);
    await flow.fails("INVALID_INPUT", "calibrate", weighed(...seven), /7 volumes/);
    await flow.fails("INVALID_INPUT", "calibrate", weighed([100, 0.1]), /over 25%.*unit/);
    await flow.fails("INVALID_INPUT", "calibrate", weighed([1001, 1001]), /1 to 1000 µL/);
    await flow.fails("INVALID_INPUT", "calibrate", { payload: "volume;mass\n1000;1,002" }, /row 2.*ambiguous/);
    await flow.fails("RETAINED", "calibrate", { ...weighed([100, 98]), retain: true });
    assert.deepEqual(sent, []);
  });

  it("only warns of a large error when it does not write", async () => {
    const flow = await load();
    const { payload, lh } = await flow.run("calibrate", weighed([100, 50]));
    assert.equal(Math.round(payload.rows[0].error), -50);
    assert.match(lh.warning, /over 25%/);
  });

  it("fails when the pump does not keep the table, and says how to go on", async () => {
    const flow = await load({ write: true });
    flow.unit("pump").store = () => undefined;
    const { lh } = await flow.fails(
      "DEVICE_ERROR",
      "calibrate",
      weighed([100, 98]),
      /read back.*not the weighings again/,
    );
    assert.deepEqual(lh.points, table([100, 2]));
  });

  it("gives CONFIG for a temperature that the formula does not cover", async () => {
    const flow = await load({ temperature: 68 });
    await flow.fails("CONFIG", "calibrate", weighed([100, 98]), /0 to 40 °C/);
  });
});
