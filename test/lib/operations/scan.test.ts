import assert from "node:assert/strict";
import { Job } from "../../../lib/devices/base/job";
import { MODELS } from "../../../lib/devices/registry";
import { findDevice } from "../../../lib/operations/find-device";
import { scan } from "../../../lib/operations/scan";
import { encodeAscii } from "../../../lib/protocol/ascii";
import { plugModbusSlave, plugStepAxis } from "../../support/foreign-devices";
import { Rig } from "../../support/rig";

const run = (rig, options?, job = new Job()) => rig.clock.run(scan(rig.bus, { from: 1, to: 1 }, job, options));
const kinds = async (rig) => (await run(rig)).map(({ kind }) => kind);
const ascii = (body) => encodeAscii({ wire: "ascii", address: 1, body });

describe("a scan beside a STEP-C axis", () => {
  for (const retries of [0, 2]) {
    for (const loses of [0, 1, 2]) {
      it(`lists it as other and sends it only g, d and E, with ${retries} retries and ${loses} answers lost`, async () => {
        const rig = new Rig("serial", { retries });
        const axis = Object.assign(plugStepAxis(rig.simulator), { loses });
        assert.deepEqual([await kinds(rig), axis.harmful], [["other"], []]);
      });
    }
  }

  const HARD_CASES = {
    "its adapter echoes": (rig) => (rig.echoes = true),
    "every answer to E is lost": (rig) => rig.loseReply("get-volume", 99),
    "every answer comes after the timeout": (rig) => (rig.latencyMs = 550),
    "a probe board shares its address": (rig) => rig.add("SKtemp"),
    "a pump at its address answers just before it": (rig) => {
      rig.script("get-home-status", [ascii("g01")]);
      rig.script("get-volume", [ascii("E00000000000F4240"), ascii("E00001234")], 9);
    },
  };
  for (const [what, arrange] of Object.entries(HARD_CASES)) {
    it(`does the same when ${what}`, async () => {
      const rig = new Rig();
      const axis = plugStepAxis(rig.simulator);
      arrange(rig);
      assert.deepEqual([await kinds(rig), axis.harmful], [["other"], []]);
    });
  }

  it("warns, and sends nothing more, where its answers collide with a pump's", async () => {
    const [rig, job] = [new Rig(), new Job()];
    const axis = plugStepAxis(rig.simulator);
    rig.add("ESM1000UL");
    assert.deepEqual([await run(rig, {}, job), axis.harmful], [[], []]);
    assert.match(job.details.warning, /address 1 gives unreadable answers/);
  });
});

describe("a scan", () => {
  const SLAVES = {
    "two registers": [230, 50],
    "no registers": [],
    "registers up to 30": Array(31).fill(0),
    "other values in the meter's registers": Array(64).fill(500),
  };
  for (const [what, registers] of Object.entries(SLAVES)) {
    it(`lists a Modbus slave with ${what} as other, and only reads it`, async () => {
      const rig = new Rig();
      const slave = plugModbusSlave(rig.simulator, 1, registers);
      assert.deepEqual([await kinds(rig), slave.heard.filter((body) => !body.startsWith("03"))], [["other"], []]);
    });
  }

  for (const lost of ["get-home-status", "get-volume", "get-pressure"]) {
    it(`finds a pump and a probe board at one address, although an answer to ${lost} is lost`, async () => {
      const rig = new Rig();
      ["ESM1000UL", "SKtemp"].forEach((model) => rig.add(model));
      rig.loseReply(lost);
      assert.deepEqual(await kinds(rig), ["pump", "probe"]);
    });
  }

  for (const wire of ["serial", "can"]) {
    for (const { name, kind, capacity } of MODELS.filter(({ canType }) => wire === "serial" || canType)) {
      it(`finds the ${name} on ${wire}, and suggests a pump's model only on request`, async () => {
        const rig = new Rig(wire);
        rig.add(name);
        assert.deepEqual(await run(rig), [{ address: 1, kind }]);
        assert.deepEqual(await run(rig, { suggestModels: true }), [
          { address: 1, kind, ...(capacity && { model: name }) },
        ]);
      });
    }
  }

  it("suggests the largest pump that fits, since the sum may exceed the capacity", async () => {
    const rig = new Rig();
    rig.add("ESM1000UL").unit.residualUl = 266;
    assert.equal((await run(rig, { suggestModels: true }))[0].model, "ESM1000UL");
  });
});

describe("finding a device", () => {
  const find = (rig, name, address, more = {}) =>
    rig.clock.run(
      findDevice(rig.bus, { model: MODELS.find((model) => model.name === name), address, ...more }, new Job()),
    );

  for (const wire of ["serial", "can"]) {
    it(`on ${wire} names what is at its address, and its kind elsewhere unless another node stands for that`, async () => {
      const rig = new Rig(wire);
      rig.add("SKtemp", 3);
      [1, 5, 8].forEach((address) => rig.add("ESM250UL", address));
      assert.deepEqual(await find(rig, "ESM1000UL", 3, { configured: [{ address: 5, kind: "pump" }] }), {
        answers: false,
        atAddress: [{ address: 3, kind: "probe" }],
        elsewhere: [1, 8].map((address) => ({ address, kind: "pump", model: "ESM250UL" })),
      });
    });
  }

  it("looks no further when it answers", async () => {
    const rig = new Rig();
    [1, 2].forEach((address) => rig.add("SKtemp", address));
    assert.deepEqual(await find(rig, "SKtemp", 2), {
      answers: true,
      atAddress: [{ address: 2, kind: "probe" }],
      elsewhere: [],
    });
  });
});
