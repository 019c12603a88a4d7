import assert from "node:assert/strict";
import { MODELS } from "../../../lib/devices/registry";
import { Rig, WIRES } from "../../support/rig";

function example(schema) {
  if (schema?.type === "record") {
    const required = Object.entries(schema.fields).filter(([name]) => !schema.optional?.includes(name));
    return Object.fromEntries(required.map(([name, part]) => [name, example(part)]));
  }
  return { number: 2, boolean: true, choice: schema?.options?.[0], list: [] }[schema?.type];
}

describe("the simulator", () => {
  for (const model of MODELS) {
    for (const [wire, kind] of Object.entries(WIRES).filter(([, each]) => each === "serial" || model.canType)) {
      it(`plays every command of the ${model.name} on ${wire}`, async () => {
        const rig = new Rig(kind);
        const device = rig.add(model.name);
        for (const { name, kind: commandKind, value } of device.available) {
          const result = await rig.do(device, name, example(value?.schema));
          assert.equal(result !== undefined, commandKind === "read", name);
        }
      });
    }
  }
});
