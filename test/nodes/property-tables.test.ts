import assert from "node:assert/strict";
import { hasCode } from "../../lib/errors";
import { readLiquidClass } from "../../lib/liquid/liquid-class";
import { SIMULATED_EVENTS } from "../../lib/sim/events";
import { formRows } from "../../nodes/common/editor/form-rows";
import { template } from "../../nodes/common/editor/template";
import { readProperties } from "../../nodes/common/properties/read";
import { ON_HEATER, ON_LEVEL_SENSOR, ON_PUMP } from "../../nodes/common/properties/shared";
import { table } from "../../nodes/common/properties/table";
import { PROPERTIES as LIQUID } from "../../nodes/liquid/properties";
import { nodeSources } from "../../scripts/build-editor";
import { useEditorStub } from "../support/editor-stub";

const TABLE = table({
  delay: { type: "number", min: 0, max: 60, unit: "s", default: 2 },
  count: { type: "whole", min: 1, max: 9 },
  on: { type: "flag", default: false, preset: true },
  side: { type: "choice", options: ["left", "Right"], default: "left" },
  path: { type: "text", required: true, lazy: true },
  volume: { type: "typed", preset: "num" },
  liquid: { type: "reference", to: "lh-liquid" },
  steps: { type: "list", item: { type: "number", min: 0, max: 9 }, maxItems: 2 },
});

const config = (text: RegExp) => (error) => hasCode(error, "CONFIG") && text.test(error.message);

describe("reading a table of properties", () => {
  it("gives the default, never the preset, for what is missing or empty", () => {
    const volume = { name: "volume", type: "msg", source: "payload" };
    const defaults = { delay: 2, count: undefined, on: false, side: "left", volume, liquid: undefined, steps: [] };
    assert.deepEqual(readProperties(TABLE, {}), defaults);
    assert.deepEqual(readProperties(TABLE, { delay: " ", on: "", side: null, volume: "", liquid: "_ADD_" }), defaults);
  });

  it("reads values as people type them, and gives a reference as its id", () => {
    const saved = { delay: "500 ms", count: "3", on: "on", side: "right", liquid: "oil", steps: "[1, 2]" };
    assert.deepEqual(readProperties(TABLE, { ...saved, volume: "5", volumeType: "num" }), {
      delay: 0.5,
      count: 3,
      on: true,
      side: "Right",
      volume: { name: "volume", type: "num", source: "5" },
      liquid: "oil",
      steps: [1, 2],
    });
  });

  for (const [name, value] of [
    ["delay", 61],
    ["delay", "${UNSET}"],
    ["count", 1.5],
    ["on", "maybe"],
    ["side", "up"],
    ["side", true],
    ["volumeType", "date"],
    ["steps", [1, 2, 3]],
  ] as const) {
    it(`refuses ${JSON.stringify(value)} as ${name}, and names the property`, () => {
      assert.throws(() => readProperties(TABLE, { [name]: value }), config(new RegExp(`property ${name}`)));
    });
  }

  it("checks a lazy property only when it is asked for", () => {
    const values = { ...readProperties(TABLE, {}) };
    assert.equal(values.delay, 2);
    assert.throws(() => readProperties(TABLE, {}).path, config(/path is empty/));
    assert.equal(readProperties(TABLE, { path: " COM3 " }).path, "COM3");
  });
});

// A deploy drops each property that the editor does not declare.
describe("the forms and the tables", () => {
  const configs = [
    { id: "pump", type: "lh-device", model: "ESM250UL" },
    { id: "spare", type: "lh-device", model: "ESM250UL", d: true },
    { id: "elsewhere", type: "lh-device", model: "ESM250UL", z: "other tab" },
    { id: "board", type: "lh-device", model: "pid-board" },
    { id: "meter", type: "lh-device", model: "temp-meter" },
  ];
  useEditorStub(configs);
  const nodes = nodeSources();
  const initials = (rows) =>
    Object.fromEntries(rows.flatMap((row) => Object.keys(row.properties).map((n) => [n, row.properties[n].initial()])));

  for (const { type, spec, properties } of nodes) {
    it(`agree on the properties of ${type}, their defaults, options and ranges`, () => {
      const declared = Object.entries(properties).flatMap(([name, { type }]) =>
        type === "typed" ? [name, `${name}Type`] : name,
      );
      const initial = initials(spec.rows);
      assert.deepEqual(Object.keys(initial), declared);
      for (const [name, property] of Object.entries(properties)) {
        const row = spec.rows.find((row) => row.name === name);
        const read = (value) => readProperties({ [name]: property }, { [name]: value })[name];
        if ("default" in property) assert.equal(read(initial[name]), read(property.preset), name);
        if (property.type === "choice") {
          for (const option of property.options) assert.ok(row.markup(name).includes(`value="${option}"`), option);
        }
        if (property.type !== "number" && property.type !== "whole") continue;
        for (const value of [property.min - 1, property.max + 1, "many"]) {
          assert.throws(() => read(value), config(new RegExp(name)));
          assert.ok(row.problem({ values: { type, [name]: value }, t: (key) => key }), `${name} ${value}`);
        }
      }
    });
  }

  it("start a new node with its presets", () => {
    const { delay, on, volume, volumeType } = initials(formRows(TABLE));
    assert.deepEqual([delay, on, volume, volumeType], [2, true, "", "num"]);
  });

  it("pick a device only where just one that runs on this tab can do the job", () => {
    const picked = [ON_PUMP, ON_HEATER, ON_LEVEL_SENSOR].map((shared) => initials(formRows(shared)).device);
    assert.deepEqual(picked, ["pump", "", ""]);
  });

  it("give a liquid the defaults that the runtime gives it", () => {
    const { aspirateDelay, dispenseDelay, correction } = readProperties(LIQUID, {});
    assert.deepEqual(readLiquidClass({ name: "a" }), { name: "a", aspirateDelay, dispenseDelay, correction });
  });

  it("offer every simulated event", () => {
    const form = template(nodes.find(({ name }) => name === "simulate").spec);
    assert.deepEqual(
      SIMULATED_EVENTS.filter((event) => !form.includes(`value="${event}"`)),
      [],
    );
  });
});
