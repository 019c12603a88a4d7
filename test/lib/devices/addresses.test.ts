import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { scan } from "../../../lib/operations/scan";
import { Rig } from "../../support/rig";

describe("set-address", () => {
  const MOVABLE = [
    ["ESM1000UL", "serial"],
    ["ESM1000UL", "can"],
    ["SKtemp", "serial"],
    ["SKtemp", "can"],
    ["pid-board", "serial"],
  ];
  for (const [model, kind] of MOVABLE) {
    it(`is followed to the ${model}'s new address on ${kind}, also when only its reply is lost`, async () => {
      const rig = new Rig(kind);
      const device = rig.add(model);
      const warnings = [];
      device.warned.add((warning) => warnings.push(warning));
      await rig.do(device, "set-address", 5);
      rig.loseReply("set-address");
      await rig.do(device, "set-address", 6);
      rig.loseRequest("set-address");
      await rig.fails("TIMEOUT", rig.start(device, "set-address", 7));
      await rig.do(device, device.model.ping.name);
      assert.deepEqual(
        [device.address, device.unit.address, warnings.length, rig.sent("set-address").length],
        [6, 6, 2, 3],
      );
    });
  }

  it("refuses another device's address, and one that a pump cannot have on RS-485", async () => {
    const rig = new Rig();
    const pump = rig.add("ESM1000UL");
    rig.add("SKtemp", 2);
    await rig.fails("CONFIG", rig.start(pump, "set-address", 2), /SKtemp@2/);
    await rig.fails("INVALID_INPUT", rig.start(pump, "set-address", 9));
    assert.deepEqual(rig.sent(), []);
  });
});

describe("a scan", () => {
  const run = (rig, range = { from: 1, to: 8 }) => rig.clock.run(scan(rig.bus, range, new Job()));

  for (const [model, request, kind] of [
    ["SKtemp", "get-pressure", "probe"],
    ["temp-meter", "get-kind", "temp-meter"],
  ]) {
    it(`finds the ${model} although one of its replies is lost`, async () => {
      const rig = new Rig();
      rig.add(model);
      rig.loseReply(request);
      assert.deepEqual(await run(rig, { from: 1, to: 1 }), [{ address: 1, kind }]);
    });
  }

  for (const echoes of [false, true]) {
    it(`tells the four kinds apart on ${echoes ? "an echoing" : "a plain"} RS-485 line, and only reads`, async () => {
      const rig = new Rig();
      rig.echoes = echoes;
      [
        ["ESM250UL", 1],
        ["SKtemp", 1],
        ["pid-board", 3],
        ["temp-meter", 8],
        ["SKtemp", 9],
      ].forEach(([model, address]) => rig.add(model, address));
      assert.deepEqual(
        (await run(rig)).map(({ address, kind }) => `${address} ${kind}`),
        ["1 pump", "1 probe", "3 pid-board", "8 temp-meter"],
      );
      assert.deepEqual(
        rig.sent().filter((frame) => !/^>0\d(g|d|E|X043|\$)....$|^0\d 03 /.test(frame)),
        [],
      );
    });
  }

  it("lists an ASCII device that answers only $ as other", async () => {
    const rig = new Rig();
    rig.script("identify", [">01$01E2DF"]);
    assert.deepEqual(await run(rig, { from: 1, to: 1 }), [{ address: 1, kind: "other" }]);
  });

  it("uses discovery on CAN, with either reply id", async () => {
    const rig = new Rig("can");
    [
      ["ESM250UL", 1],
      ["SKtemp", 1],
      ["SKtemp", 20],
    ].forEach(([model, address]) => rig.add(model, address));
    rig.deliver(["00010000#0411"], 10);
    assert.deepEqual(
      (await run(rig)).map(({ address, kind }) => `${address} ${kind}`),
      ["1 pump", "1 probe", "4 other"],
    );
  });

  it("fails without a link, rather than find nothing", async () => {
    for (const kind of ["serial", "can"]) {
      const rig = new Rig(kind);
      await rig.clock.advance(1);
      rig.clock.after(50, () => rig.unplug());
      await assert.rejects(run(rig), { code: "NOT_CONNECTED" });
    }
  });
});
