import assert from "node:assert/strict";
import fc from "fast-check";
import { AsciiDeframer } from "../../../lib/protocol/ascii";
import { crc16 } from "../../../lib/protocol/crc";
import { encodeSerial } from "../../../lib/protocol/frame";
import { toHex } from "../../../lib/protocol/hex";
import { replyShape, RtuDeframer } from "../../../lib/protocol/rtu";

const RUNS = { seed: 232, numRuns: 200 };
const address = fc.integer({ min: 1, max: 247 });
const hexBytes = (length) =>
  fc
    .uint8Array({ minLength: length, maxLength: length })
    .map((bytes) => Buffer.from(bytes).toString("hex").toUpperCase());

const WIRES = {
  ascii: {
    create: () => new AsciiDeframer(),
    frames: fc.record(
      { wire: fc.constant("ascii"), address, body: fc.string({ minLength: 1, maxLength: 103, size: "max" }) },
      { noNullPrototype: true },
    ),
  },
  rtu: {
    create: () => new RtuDeframer(replyShape),
    frames: fc.record(
      {
        wire: fc.constant("rtu"),
        address,
        body: fc.oneof(
          fc
            .integer({ min: 1, max: 33 })
            .chain((count) => hexBytes(2 * count).map((data) => `03${toHex(2 * count, 2)}${data}`)),
          hexBytes(4).map((data) => `06${data}`),
          hexBytes(4).map((data) => `10${data}`),
          hexBytes(1).map((code) => `83${code}`),
        ),
      },
      { noNullPrototype: true },
    ),
  },
};

function feed(deframer, bytes, cuts) {
  const edges = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return edges.slice(1).flatMap((end, index) => deframer.push(bytes.subarray(edges[index], end)));
}

describe("serial framing", () => {
  it("computes the check value of CRC-16/MODBUS", () => assert.equal(crc16(Buffer.from("123456789")), 0x4b37));

  for (const [wire, { create, frames }] of Object.entries(WIRES)) {
    it(`${wire}: finds each frame behind stray bytes, however the bytes are cut up`, () => {
      const stray = fc.array(fc.constantFrom(0x00, 0xff), { maxLength: 3 });
      const property = fc.property(fc.array(fc.tuple(stray, frames)), fc.array(fc.nat()), (sent, cuts) => {
        const bytes = Buffer.concat(sent.flatMap(([before, frame]) => [Buffer.from(before), encodeSerial(frame)]));
        assert.deepEqual(
          feed(create(), bytes, cuts),
          sent.map(([, frame]) => frame),
        );
      });
      fc.assert(property, RUNS);
    });

    it(`${wire}: makes the same of any garbage, however it is cut up`, () => {
      const pieces = fc.array(fc.oneof(fc.uint8Array({ maxLength: 600, size: "max" }), frames.map(encodeSerial)));
      const property = fc.property(pieces, fc.array(fc.nat()), (parts, cuts) => {
        const bytes = Buffer.concat(parts);
        assert.deepEqual(feed(create(), bytes, cuts), create().push(bytes));
      });
      fc.assert(property, RUNS);
    });

    it(`${wire}: never passes a frame with a flipped bit`, () => {
      const property = fc.property(frames, (frame) => {
        const bytes = encodeSerial(frame);
        for (let bit = 0; bit < 8 * bytes.length; bit++) {
          const damaged = Buffer.from(bytes);
          damaged[bit >> 3] ^= 1 << (bit & 7);
          assert.deepEqual(create().push(damaged), [], `bit ${bit}`);
        }
      });
      fc.assert(property, { ...RUNS, numRuns: 40 });
    });

    it(`${wire}: keeps no more after a megabyte of garbage than before, and reads the next frame`, () => {
      const deframer = create();
      const held = () =>
        Object.values(deframer).reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : 0), 0);
      const before = held();
      const [frame] = fc.sample(frames, { seed: 1, numRuns: 1 });
      deframer.push(Buffer.alloc(1e6, ">01\x03"));
      assert.equal(held(), before);
      assert.deepEqual(deframer.push(encodeSerial(frame)), [frame]);
    });
  }

  it("rtu: does not read the start of an echo as a reply", () => {
    // The float of this set-target ends in the CRC of all before it, so its first eight bytes are a valid frame.
    const start = encodeSerial({ wire: "rtu", address: 1, body: "1001044214" });
    const request = { wire: "rtu", address: 1, body: start.subarray(1).toString("hex").toUpperCase() };
    assert.notDeepEqual(new RtuDeframer(replyShape).push(encodeSerial(request)), [request]);
    const deframer = new RtuDeframer(replyShape);
    deframer.expectEcho(encodeSerial(request));
    assert.deepEqual(deframer.push(encodeSerial(request)), [request]);
  });
});
