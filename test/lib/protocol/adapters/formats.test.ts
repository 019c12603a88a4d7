import assert from "node:assert/strict";
import fc from "fast-check";
import type { AdapterFormat } from "../../../../lib/protocol/adapters/format";
import { gatewayFormat } from "../../../../lib/protocol/adapters/gateway";
import { slcanFormat, slcanSetup } from "../../../../lib/protocol/adapters/slcan";
import { usbCanAFormat, usbCanASetup } from "../../../../lib/protocol/adapters/usb-can-a";

const SEEDED = { seed: 485, numRuns: 300 };
const hex = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");
const ASPIRATE = { id: 0x0600d101, data: hex("0064") };
const ACCEPTED = { id: 0x0601d101, data: hex("01") };

/** Rich in the bytes that mean something to one of the formats. */
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0, 1, 0x0d, 0x30, 0x54, 0x55, 0x82, 0xaa, 0xe2));
const bytes = (maxLength: number) => fc.array(byte, { maxLength, size: "max" }).map((list) => Buffer.from(list));
const frame = fc.record({ id: fc.nat(0x1fffffff), data: bytes(8) }, { noNullPrototype: true });
const cuts = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });

function deframe(format: AdapterFormat, stream: Buffer, sizes = [stream.length]) {
  const push = format.createDeframer();
  const frames = [];
  for (let start = 0, turn = 0; start < stream.length; turn++) {
    const chunk = Buffer.from(stream.subarray(start, (start += sizes[turn % sizes.length])));
    frames.push(...push(chunk));
    // Drivers use their buffers again.
    chunk.fill(0xee);
  }
  return frames;
}

const FORMATS = {
  slcan: {
    format: slcanFormat,
    aspirate: Buffer.from("T0600D10120064\r"),
    others: {
      "a standard frame": Buffer.from("t12320064\r"),
      "a remote frame": Buffer.from("R0600D1012\r"),
      acknowledgements: Buffer.from("\rZ\rz\r\x07"),
      "a line that lost a digit": Buffer.from("T0600D1012064\r"),
      "a line that lost its end": Buffer.from("T0600D10120064"),
      "an id over 29 bits": Buffer.from("T2600D10120064\r"),
    },
  },
  "usb-can-a": {
    format: usbCanAFormat,
    aspirate: hex("AA E2 01 D1 00 06 00 64 55"),
    others: {
      "a standard frame that holds a frame": hex("AA C7 23 01 AA E0 01 D1 00 06 55 55"),
      "a remote frame": hex("AA F0 01 D1 00 06 55"),
      "a status packet that holds a frame": hex("AA 55 04 AA E0 01 D1 00 06 55 00 00 00 00 00 00 00 00 00 BB"),
      "a frame that lost a byte": hex("AA E2 01 D1 00 06 64 55"),
      "an id over 29 bits": hex("AA E0 01 D1 00 26 55"),
    },
  },
  gateway: {
    format: gatewayFormat,
    aspirate: hex("82 06 00 D1 01 00 64 00 00 00 00 00 00"),
    others: {
      "a standard frame": hex("02 00 00 01 23 00 64 00 00 00 00 00 00"),
      "a standard frame padded with leftovers": hex("01 00 00 01 23 11 22 33 44 55 66 77 11"),
      "a remote frame": hex("C2 06 00 D1 01 00 00 00 00 00 00 00 00"),
      "an empty record": Buffer.alloc(13),
      "a heartbeat": Buffer.from("heartbeat"),
    },
  },
};

for (const [name, { format, aspirate, others }] of Object.entries(FORMATS)) {
  describe(`the ${name} format`, () => {
    it("writes and reads a known frame", () => {
      assert.deepEqual(format.encode(ASPIRATE), aspirate);
      assert.deepEqual(deframe(format, aspirate), [ASPIRATE]);
    });

    it("refuses a frame that it would have to cut", () => {
      assert.throws(() => format.encode({ id: 1, data: Buffer.alloc(9) }), /holds 8 bytes/);
      for (const id of [0x20000000, -1, 1.5]) assert.throws(() => format.encode({ ...ASPIRATE, id }), /29-bit/);
    });

    for (const [what, other] of Object.entries(others)) {
      it(`drops ${what}, and reads on`, () => {
        assert.deepEqual(deframe(format, Buffer.concat([aspirate, other, aspirate])), [ASPIRATE, ASPIRATE]);
      });
    }

    it("gives back any frames, however the bytes are cut", () => {
      const property = fc.property(fc.array(frame), cuts, (frames, sizes) => {
        assert.deepEqual(deframe(format, Buffer.concat(frames.map(format.encode)), sizes), frames);
      });
      fc.assert(property, SEEDED);
    });

    it("reads the same possible frames from garbage, however it is cut", () => {
      const stream = fc.array(fc.oneof(bytes(30), frame.map(format.encode))).map((parts) => Buffer.concat(parts));
      const property = fc.property(stream, cuts, (garbage, sizes) => {
        const frames = deframe(format, garbage);
        assert.deepEqual(deframe(format, garbage, sizes), frames);
        for (const { id, data } of frames) assert.ok(id >= 0 && id <= 0x1fffffff && data.length <= 8);
      });
      fc.assert(property, SEEDED);
    });

    it("is in step again within three frames after any garbage", () => {
      const replies = Buffer.concat(Array(3).fill(format.encode(ACCEPTED)));
      const property = fc.property(bytes(60), (garbage) => {
        const frames = deframe(format, Buffer.concat([garbage, replies, aspirate]));
        assert.deepEqual(frames.slice(-2), [ACCEPTED, ASPIRATE]);
      });
      fc.assert(property, SEEDED);
    });

    it("finds the next frame when it joins a stream in mid-frame", () => {
      const reply = format.encode(ACCEPTED);
      for (let missed = 1; missed < reply.length; missed++) {
        assert.deepEqual(deframe(format, Buffer.concat([reply.subarray(missed), aspirate])), [ASPIRATE], `${missed}`);
      }
    });

    it("holds no more than a frame of endless garbage", () => {
      const { concat } = Buffer;
      let held = 0;
      Buffer.concat = (parts) => ((held = Math.max(held, parts[0].length)), concat(parts));
      try {
        for (const filler of [0x30, 0x54, 0xaa, 0xff]) {
          deframe(format, concat([aspirate.subarray(0, 2), Buffer.alloc(5000, filler)]), [7]);
        }
      } finally {
        Buffer.concat = concat;
      }
      assert.ok(held > 0 && held <= 31, `${held} bytes`);
    });
  });
}

describe("CAN adapters", () => {
  it("slcan: a timestamp is not data, and digits may be lower case", () => {
    assert.deepEqual(deframe(slcanFormat, Buffer.from("T0600d10120064EA5F\r\n")), [ASPIRATE]);
  });

  it("gateway: padding need not be zeros, also after a standard frame", () => {
    const stream = hex("01 00000123 11 22334455667711" + "82 0600D101 0064 112233441122");
    assert.deepEqual(deframe(gatewayFormat, stream), [ASPIRATE]);
  });

  it("are set up for the bit rate", () => {
    assert.equal(slcanSetup(1_000_000).join(""), "C\rS8\rO\r");
    assert.equal(slcanSetup(125_000).join(""), "C\rS4\rO\r");
    assert.deepEqual(usbCanASetup(1_000_000), hex("AA 55 12 01 02 00000000 00000000 00 01 00000000 16"));
    assert.deepEqual(usbCanASetup(250_000), hex("AA 55 12 05 02 00000000 00000000 00 01 00000000 1A"));
  });

  it("refuse a bit rate that they lack, and name the others", () => {
    for (const setup of [slcanSetup, usbCanASetup]) assert.throws(() => setup(115_200), /115200.*1000000, 500000/);
  });
});
