import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { device, loadFlow, node, unloadFlow } from "../support/flow";
import { plugModbusSlave, plugStepAxis } from "../support/foreign-devices";
import { startGateway } from "../support/gateway";

const ACTIONS = ["home", "aspirate", "dispense", "command", "read-volume", "set-temp", "wait-level"];
let gateway;

/** The devices behind a gateway, and one node of each type that takes its device from `msg.device`. */
async function bench(kind, models, more = [], busProperties = {}) {
  gateway = await startGateway(kind);
  const units = Object.entries(models).map(([name, model], index) => ({ name, model, address: index + 1 }));
  const flow = await loadFlow([
    gateway.bus(busProperties),
    ...units.map(({ name, model, address }) => device(name, model, address, gateway.onBus)),
    ...ACTIONS.map((type) => node(type)),
    node("stop"),
    ...more,
  ]);
  return { flow, ...Object.fromEntries(units.map(({ name, model, address }) => [name, gateway.plug(model, address)])) };
}

const to = (name, payload?, more = {}) => ({ device: name, payload, ...more });
const command = (name, commandName, payload?) => to(name, payload, { command: commandName });

describe("misbehaving devices behind a gateway, through the nodes", () => {
  afterEach(async () => {
    await unloadFlow();
    gateway.close();
  });

  for (const kind of ["serial", "can"]) {
    describe(`on ${kind}`, () => {
      it("a plunger that stops short or overshoots is OUTCOME_UNKNOWN, with both positions", async () => {
        const { flow, pump, big } = await bench(kind, { pump: "ESM1000UL", big: "ESM5000UL" });
        const cases = [
          ["pump", pump, 100, 61],
          ["big", big, 70, 0.7],
          ["pump", pump, 20, 74],
        ];
        for (const [name, unit, volume, travel] of cases) {
          for (const id of ["aspirate", "command"]) {
            await flow.run("home", to(name));
            unit.misbehaviours.push({ travelShare: travel / volume });
            const { lh } = await flow.fails(
              "OUTCOME_UNKNOWN",
              id,
              command(name, "aspirate", volume),
              /travelTolerance/,
            );
            assert.deepEqual([lh.heldBefore, lh.held, lh.mayHaveMoved, lh.simulated], [0, travel, true, undefined]);
          }
        }
      });

      it("a mix, an emptying or a home that never runs is OUTCOME_UNKNOWN", async () => {
        const { flow, pump } = await bench(kind, { pump: "ESM1000UL" }, [node("mix")]);
        await flow.run("home", to("pump"));
        await flow.run("aspirate", to("pump", 50));
        const strokes = [
          ["mix", to("pump", 500)],
          ["command", command("pump", "mix", { volume: 500, cycles: 3 })],
          ["dispense", to("pump", "all")],
          ["command", command("pump", "dispense", "all")],
          ["home", to("pump")],
          ["command", command("pump", "home")],
        ];
        for (const [id, msg] of strokes) {
          pump.misbehaviours.push({ ignored: true });
          assert.equal((await flow.fails("OUTCOME_UNKNOWN", id, msg)).lh.heldBefore, 50);
        }
      });

      it("a position below zero is read as such, and a collision makes a home needed", async () => {
        const ifNeeded = node("home", "pump", { id: "if-needed", onlyIfNeeded: true });
        const { flow, pump } = await bench(kind, { pump: "ESM1000UL" }, [ifNeeded]);
        pump.residualUl = -1;
        await flow.run("home", to("pump"));
        assert.equal((await flow.run("command", command("pump", "get-state"))).payload.held, -1);
        assert.equal((await flow.run("aspirate", to("pump", 20))).lh.held, 19);
        await flow.run("dispense", to("pump", 20));
        pump.collide();
        await flow.fails("COLLISION", "aspirate", to("pump", 20));
        await flow.run("if-needed");
        assert.equal(pump.lastMove.stroke.name, "home");
      });

      it("a stroke is watched straight after a deploy, and warns when the probe restarts under it", async () => {
        const watched = node("aspirate", "pump", { id: "watched", probe: "probe-id" });
        const { flow, pump, probe } = await bench(kind, { pump: "ESM1000UL", probe: "SKtemp" }, [watched]);
        await flow.run("home", to("pump"));
        const { lh } = await flow.run("watched", { payload: 50 });
        assert.equal(lh.warning, undefined);
        assert.ok(lh.curve.ms.length > 1);
        probe.restartsOff = true;
        pump.moved.add(() => probe.restart());
        assert.match((await flow.run("watched", { payload: 50 })).lh.warning, /unwatched/);
      });

      for (const model of kind === "can" ? ["SKtemp"] : ["SKtemp", "temp-meter"]) {
        const off = model === "SKtemp" ? ["set-heater", false] : ["set-paused", true];
        const ways = [
          ["set-temp", to("heater", "off")],
          ["command", command("heater", ...off)],
          ["stop", {}],
        ];

        it(`the ${model} is switched off behind a slider, and an ignored off is DEVICE_ERROR`, async () => {
          const { flow, heater } = await bench(kind, { heater: model });
          for (const [id, msg] of ways) {
            await flow.run("set-temp", to("heater", 30));
            const targets = Array.from({ length: 100 }, () => flow.send("set-temp", to("heater", 40)));
            await flow.run(id, msg);
            const codes = (await Promise.all(targets)).map((outcome) => outcome.msg.error?.code);
            assert.deepEqual([...new Set(codes)], ["CANCELLED"]);
            assert.equal(heater.isOn, false);
          }
          await flow.run("set-temp", to("heater", 30));
          heater.ignoresOff = true;
          for (const [id, msg] of ways) {
            assert.equal((await flow.fails("DEVICE_ERROR", id, msg)).lh.mayHaveMoved, false);
          }
        });

        it(`a wait on the ${model} ends on a runaway and on a restart`, async () => {
          const waiting = node("set-temp", "heater", { id: "wait", wait: true, hold: 30 });
          const { flow, heater } = await bench(kind, { heater: model }, [waiting]);
          const restarted = flow.fails("DEVICE_ERROR", "wait", { payload: 37 }, /\boff\b/);
          await until("the wait", () => flow.statuses("wait").some(({ text }) => /\d/.test(text ?? "")));
          heater.restartsOff = true;
          heater.restart();
          await restarted;
          heater.runaway = true;
          await flow.fails("OVER_TEMPERATURE", "wait", { payload: 37 });
          assert.equal(heater.isOn, false);
        });
      }

      it("wait level fails when the probe restarts", async () => {
        const { flow, probe } = await bench(kind, { probe: "SKtemp" });
        const failed = flow.fails("DEVICE_ERROR", "wait-level", to("probe"));
        await until("the armed copy", () => flow.seen.out1.length > 0);
        probe.restartsOff = true;
        probe.restart();
        await failed;
      });

      it("a larger pump that answers after a reconnect is CONFIG, and does not dose", async () => {
        const { flow, pump } = await bench(kind, { pump: "ESM1000UL" });
        await flow.run("home", to("pump"));
        await flow.run("aspirate", to("pump", 10));
        gateway.simulator.unplug(pump);
        const other = gateway.plug("ESM5000UL", 1);
        const { bus } = flow.bus();
        const { epoch } = bus;
        gateway.hangUp();
        await until("the new connection", () => bus.epoch > epoch && bus.state.is === "open");
        for (const id of ["home", "aspirate", "command"])
          await flow.fails("CONFIG", id, command("pump", "aspirate", 10));
        assert.equal(other.lastMove, undefined);
      });
    });
  }

  it("a write, a backup or a calibration that closes a circle of reservations is CANCELLED at once", async () => {
    const more = [node("reserve"), node("settings"), node("calibrate", undefined, { write: true })];
    const { flow } = await bench("serial", { A: "ESM1000UL", B: "ESM1000UL" }, more);
    const closers = [
      ["command", command("A", "set-aspirate-speed", 100)],
      ["settings", to("A")],
      ["calibrate", to("A", "volume,mass\n100,98\n100,98.1\n100,97.9")],
    ];
    for (const [id, msg] of closers) {
      const [first, second] = await Promise.all(["A", "B"].map((name) => flow.run("reserve", to(name))));
      const waiting = flow.run("reserve", { device: "B", lhReservation: first.lhReservation });
      await flow.fails("CANCELLED", id, { ...msg, lhReservation: second.lhReservation }, /wait for ever/);
      await waiting;
      await flow.run("stop");
    }
  });

  it("get-state gives what a dashboard shows of each model", async () => {
    const models = { pump: "ESM1000UL", probe: "SKtemp", meter: "temp-meter", board: "pid-board" };
    const { flow } = await bench("serial", models);
    const stateOf = async (name) => (await flow.run("command", command(name, "get-state"))).payload;
    await flow.run("home", to("pump"));
    await flow.run("aspirate", to("pump", 30));
    assert.deepEqual(await stateOf("pump"), { status: "idle", homed: true, held: 30, free: 970 });
    const { pressure, ...probe } = await stateOf("probe");
    assert.deepEqual(probe, { temperature: 22, target: 37, heater: false, level: "idle", clog: "ok" });
    assert.equal(typeof pressure, "number");
    assert.deepEqual(await stateOf("meter"), { temperature: 22, target: 37, heater: false, duty: 0 });
    assert.deepEqual(await stateOf("board"), { target: 25 });
  });

  it("a meter that is taken for a PID board keeps its target", async () => {
    const { flow, board } = await bench("serial", { board: "pid-board" });
    gateway.simulator.unplug(board);
    const meter = gateway.plug("temp-meter", 1);
    const target = meter.setting("target");
    await flow.fails("CONFIG", "command", command("board", "set-address", 200));
    await flow.fails("CONFIG", "set-temp", to("board", 50));
    assert.equal(meter.setting("target"), target);
  });

  it("a stepper axis and a foreign Modbus slave are listed as other, and get nothing harmful", async () => {
    const scan = node("scan", undefined, { serialBus: "bus", from: 1, to: 3 });
    const { flow, pump, probe } = await bench("serial", { pump: "ESM1000UL", probe: "SKtemp" }, [scan]);
    for (const unit of [pump, probe]) gateway.simulator.unplug(unit);
    const axes = [1, 2].map((address) => plugStepAxis(gateway.simulator, address));
    plugModbusSlave(gateway.simulator, 3);
    const { payload } = await flow.run("scan");
    assert.deepEqual(
      payload.map(({ address, kind }) => `${address} ${kind}`),
      ["1 other", "2 other", "3 other"],
    );
    const attempts = [
      ["aspirate", to("pump", 10)],
      ["home", to("pump")],
      ["command", command("pump", "get-mix-remaining")],
      ["command", command("probe", "get-pressure")],
      ["set-temp", to("probe", "off")],
      ["wait-level", to("probe")],
      ["stop", {}],
    ];
    for (const [id, msg] of attempts) {
      assert.match((await flow.send(id, msg)).msg.error?.code ?? "success", /^(?:CONFIG|BAD_REPLY)$/, id);
    }
    assert.deepEqual(
      axes.flatMap(({ harmful }) => harmful),
      [],
    );
  });
});
