import assert from "node:assert/strict";
import { createDevice } from "../../../lib/devices/create-device";
import { Job } from "../../../lib/devices/base/job";
import { MODELS } from "../../../lib/devices/registry";
import { changeAddress } from "../../../lib/operations/change-address";
import { encodeAscii } from "../../../lib/protocol/ascii";
import { plugModbusSlave, plugStepAxis } from "../../support/foreign-devices";
import { Rig } from "../../support/rig";

const modelNamed = (name) => MODELS.find((model) => model.name === name);

describe("a guided change of address", () => {
  let rig;
  const plug = (name, address = 1) => rig.simulator.plug(modelNamed(name), address);
  const node = (name, address = 1) => createDevice(modelNamed(name), { name, address, bus: rig.bus });
  const change = (device, addresses, job = new Job()) => rig.clock.run(changeAddress(device, addresses, job));
  const afterPowerCut = (...units) => units.map((unit) => (unit.restart(), unit.address));

  async function refused(device, addresses, code, message) {
    await assert.rejects(change(device, addresses), { code, message });
    assert.deepEqual(rig.sent("set-address"), []);
  }

  beforeEach(() => (rig = new Rig()));

  for (const [name, wire] of [
    ...["ESM1000UL", "SKtemp"].flatMap((name) => ["serial", "can"].map((wire) => [name, wire])),
    ["pid-board", "serial"],
  ]) {
    it(`moves a lone ${name} on ${wire} for good, and its device follows`, async () => {
      rig = new Rig(wire);
      const [device, job] = [rig.add(name), new Job()];
      assert.deepEqual(await change(device, { to: "5" }, job), { from: 1, to: 5, saved: name !== "pid-board" });
      assert.deepEqual([device.address, ...afterPowerCut(device.unit)], [5, 5]);
      assert.match(job.details.warning, /now at address 5/);
      await rig.do(device, device.model.ping.name);
    });
  }

  const FACTORY_MOVES = [
    ["SKtemp", 2, [1, 2]],
    ["SKtemp", 40, [1, 40]],
    ["ESM1000UL", 3, [3, 1]],
  ];
  const CONDITIONS = {
    "on a sound line": () => undefined,
    "through an echoing adapter": () => (rig.echoes = true),
    "when a request is lost": () => rig.loseRequest("set-address"),
    "when every reply to it is lost": () => rig.loseReply("set-address", 9),
    "when the first spare address is taken": () => plug("SKtemp", 9),
  };
  for (const [name, to, addresses] of FACTORY_MOVES) {
    for (const [condition, arrange] of Object.entries(CONDITIONS)) {
      it(`moves only the ${name} from the factory state to ${to}, ${condition}`, async () => {
        const units = [plug("ESM1000UL"), plug("SKtemp")];
        arrange();
        const devices = { ESM1000UL: node("ESM1000UL"), SKtemp: node("SKtemp") };
        await change(devices[name], { to });
        assert.deepEqual([units.map(({ address }) => address), rig.sent("restart")], [addresses, []]);
        assert.deepEqual(afterPowerCut(...units), addresses);
      });
    }

    it(`moves only the ${name} to ${to} where the pump takes any address, and says that it restarted the pump`, async () => {
      const units = [
        rig.simulator.plug({ ...modelNamed("ESM1000UL"), maxSerialAddress: undefined }, 1),
        plug("SKtemp"),
      ];
      const job = new Job();
      await change(node(name), { to }, job);
      assert.deepEqual(afterPowerCut(...units), addresses);
      assert.match(job.details.warning, /pump was restarted/);
    });
  }

  it("brings a probe board to the address that its node already has, and leaves the pump homed", async () => {
    const pump = await rig.homedPump();
    const [unit, job] = [plug("SKtemp"), new Job()];
    await change(node("SKtemp", 2), { from: 1, to: 2 }, job);
    assert.deepEqual(
      [await rig.do(pump, "get-home-status"), unit.address, job.details.warning],
      ["homed", 2, undefined],
    );
  });

  it("refuses bad addresses, and a model that has no such command", async () => {
    const pump = rig.add("ESM1000UL");
    for (const to of [0, 1, 9, "two", undefined]) await refused(pump, { to }, "INVALID_INPUT", /address/);
    await refused(pump, { from: 300, to: 2 }, "INVALID_INPUT", /present address/);
    await refused(rig.add("temp-meter", 3), { to: 4 }, "UNSUPPORTED", /set-address/);
  });

  it("refuses an address at which anything answers, or that another node has", async () => {
    const probe = rig.add("SKtemp");
    const axis = plugStepAxis(rig.simulator, 2);
    plugModbusSlave(rig.simulator, 3);
    node("ESM50UL", 4);
    for (const to of [2, 3]) await refused(probe, { to }, "CONFIG", /already answers/);
    await refused(probe, { to: 4 }, "CONFIG", /ESM50UL/);
    assert.deepEqual(axis.harmful, []);
  });

  it("refuses where another kind of device is in its place", async () => {
    const axis = plugStepAxis(rig.simulator);
    const meter = plug("temp-meter", 2);
    await refused(node("ESM1000UL", 5), { from: 1, to: 5 }, "CONFIG", /no ESM1000UL answers at address 1/);
    await refused(node("pid-board", 2), { to: 200 }, "CONFIG", /pid-board/);
    assert.deepEqual([axis.harmful, meter.setting("target")], [[], 370]);
  });

  it("refuses a second change on the bus while one runs", async () => {
    const units = [plug("ESM1000UL"), plug("SKtemp")];
    const changes = [node("SKtemp"), node("ESM1000UL")].map((device) => changeAddress(device, { to: 2 }, new Job()));
    assert.deepEqual(await rig.outcomes(changes), ["ok", "QUEUE_FULL"]);
    assert.deepEqual(afterPowerCut(...units), [1, 2]);
  });

  it("refuses two pumps at one address", async () => {
    ["ESM50UL", "ESM1000UL"].forEach((name) => plug(name));
    await refused(node("ESM1000UL", 2), { from: 1, to: 2 }, "CONFIG", /Connect only the device/);
  });

  it("refuses while the pump at the shared address moves", async () => {
    const pump = await rig.homedPump();
    plug("SKtemp");
    await rig.do(pump, "set-aspirate-speed", 1);
    void rig.start(pump, "aspirate", 500);
    await refused(node("SKtemp", 2), { from: 1, to: 2 }, "CONFIG", /is not at rest/);
  });

  it("fails, and saves nothing, where the device acknowledges and stays", async () => {
    const pump = rig.add("ESM1000UL");
    rig.script("set-address", [encodeAscii({ wire: "ascii", address: 2, body: "T" })], 9);
    await assert.rejects(change(pump, { to: 2 }), { code: "DEVICE_ERROR", message: /Scan addresses 1, 2 / });
    assert.deepEqual([pump.address, rig.sent("save")], [1, []]);
  });

  it("says where the device is when save is not acknowledged", async () => {
    const pump = rig.add("ESM1000UL");
    rig.loseRequest("save", 9);
    await assert.rejects(change(pump, { to: 2 }), { code: "TIMEOUT", message: /answers at address 2/ });
    assert.equal(pump.address, 2);
  });
});
