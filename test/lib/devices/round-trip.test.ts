import assert from "node:assert/strict";
import fc from "fast-check";
import { exchangeFor } from "../../../lib/commands/codecs/exchange";
import { MODELS } from "../../../lib/devices/registry";
import { readValue, roundTo } from "../../../lib/input/read-value";
import { LhError } from "../../../lib/errors";
import { AsciiDeframer } from "../../../lib/protocol/ascii";
import { shortestFloat } from "../../../lib/protocol/fields";
import { encodeSerial } from "../../../lib/protocol/frame";
import { replyShape, RtuDeframer } from "../../../lib/protocol/rtu";
import { CanResponder } from "../../../lib/sim/can-responder";
import { SerialResponder } from "../../../lib/sim/serial-responder";
import { Simulator } from "../../../lib/sim/simulator";
import { VirtualClock } from "../../support/virtual-clock";

const RUNS = { seed: 485, numRuns: 25 };

function valuesOf(schema, wire) {
  if (!schema) return fc.constant(undefined);
  switch (schema.type) {
    case "number": {
      const step = schema.step ?? 1;
      const steps = fc.integer({ min: Math.ceil(schema.min / step), max: Math.floor(schema.max / step) });
      return fc.oneof(
        steps.map((count) => shortest(roundTo(count * step, step), schema)),
        ...(schema.words ?? []).map(fc.constant),
      );
    }
    case "boolean":
      return fc.boolean();
    case "choice":
      return fc.constantFrom(...schema.options);
    case "text":
      return fc.string({ minLength: 1, maxLength: 8 });
    case "list":
      return fc.array(valuesOf(schema.item, wire), { maxLength: schema.maxItems });
    case "record": {
      const carried = Object.entries(schema.fields).filter(
        ([name]) => wire === "can" || !schema.optional?.includes(name),
      );
      return fc.record(Object.fromEntries(carried.map(([name, part]) => [name, valuesOf(part, wire)])), {
        noNullPrototype: true,
      });
    }
  }
}

const shortest = (value, { step }) => (step === undefined ? shortestFloat(value) : value);

/** Plays the request to a device that answers with `result`, and gives what each end understood. */
function roundTrip(model, wire, call, result) {
  const simulator = new Simulator(new VirtualClock());
  const heard = [];
  simulator.plug(model, call.address).answer = (request) => heard.push(request) && { result };
  const exchange = exchangeFor(model, wire, call);
  const canResponder = new CanResponder(simulator, () => undefined);
  const dialect = exchange.frames.flatMap((frame) => frame.replyShape ?? []);
  const deframer = wire === "ascii" ? new AsciiDeframer() : new RtuDeframer(replyShape, dialect);
  const replies = exchange.frames.flatMap((frame) =>
    wire === "can"
      ? canResponder.receive(frame).map((reply) => ({ wire, ...reply }))
      : new SerialResponder(simulator).receive(encodeSerial(frame)).flatMap((bytes) => deframer.push(bytes)),
  );
  const parts = replies.map((reply) => exchange.match(reply));
  assert.deepEqual(
    parts.map((part) => part?.index),
    [...Array(exchange.replyParts).keys()],
  );
  return { heard, decoded: exchange.decode(parts.map(({ data }) => data)) };
}

describe("every command", () => {
  for (const model of MODELS.filter(({ capacity }) => capacity === undefined || capacity === 5000)) {
    for (const wire of ["ascii", "can", "rtu"]) {
      const commands = Object.values(model.commands).filter((command) => command[wire]);
      if (commands.length === 0) continue;

      it(`of the ${model.name} keeps its value and its result on ${wire}`, () => {
        for (const command of commands) {
          const calls = fc.record({
            address: fc.integer({ min: 1, max: 247 }),
            value: valuesOf(command.value?.schema, wire),
          });
          const property = fc.property(
            calls,
            valuesOf(command.result?.schema, wire),
            ({ address, value }, anyResult) => {
              // These replies name what was asked for.
              const asked =
                command.name === "identify" && wire === "can"
                  ? { address, type: model.canType }
                  : command.kind === "read" && value;
              const result = asked ? { ...anyResult, ...asked } : anyResult;
              const checked =
                command.value && readValue(command.value.schema, JSON.parse(JSON.stringify(value)), command.name);
              const { heard, decoded } = roundTrip(
                model,
                wire,
                { command, address, value: checked, channel: 3 },
                result,
              );
              assert.deepEqual(
                heard.map((request) => [request.command.name, request.value]),
                [[command.name, value]],
              );
              assert.deepEqual(decoded, result);
            },
          );
          fc.assert(property, RUNS);
        }
      });

      it(`of the ${model.name} reads any reply on ${wire} as a value of its row, or refuses it`, () => {
        const hex = fc.string({ unit: fc.constantFrom(..."0123456789ABCDEF"), maxLength: 20 });
        let decodedSome = false;
        for (const command of commands.filter((each) => each.result && !each.value)) {
          const exchange = exchangeFor(model, wire, { command, address: 1, value: undefined, channel: 1 });
          const [request] = exchange.frames;
          const digits = command.result.digits(wire);
          const fitting = fc.string({ unit: fc.constantFrom(..."00000017FA"), minLength: digits, maxLength: digits });
          const property = fc.property(fc.oneof(hex, fitting, fc.string()), (data) => {
            const head = wire === "rtu" ? command.rtu.reply : request.body;
            const reply =
              wire === "can"
                ? { wire, id: request.id | 0x10000, data: Buffer.from(data, "hex").subarray(0, 8) }
                : { ...request, body: head + data };
            const part = exchange.match(reply);
            if (typeof part !== "object" || exchange.replyParts > 1) return;
            try {
              assert.doesNotMatch(
                JSON.stringify([exchange.decode([part.data])]),
                command.result.schema.type === "text" ? /^$/ : /null/,
              );
              decodedSome = true;
            } catch (error) {
              assert.ok(error instanceof LhError && error.code === "DEVICE_ERROR", error);
            }
          });
          fc.assert(property, { ...RUNS, numRuns: 60 });
        }
        assert.ok(decodedSome);
      });
    }
  }

  it("takes any input as a value that it can send, or refuses it as INVALID_INPUT", () => {
    const commands = MODELS.flatMap((model) => Object.values(model.commands)).filter(({ value }) => value);
    const inputs = fc.oneof(
      fc.anything(),
      fc.json(),
      fc.integer({ min: -5, max: 70000 }),
      fc.uint8Array().map(Buffer.from),
    );
    const property = fc.property(fc.constantFrom(...commands), inputs, (command, input) => {
      let value;
      try {
        value = readValue(command.value.schema, input, command.name);
      } catch (error) {
        return assert.equal(error.code, "INVALID_INPUT", error);
      }
      const wire = ["can", "ascii", "rtu"].find((each) => command[each]);
      assert.match(command.value.write(value, wire), new RegExp(`^[0-9A-F]{${command.value.digits(wire)}}$`));
    });
    fc.assert(property, { ...RUNS, numRuns: 3000 });
  });
});
