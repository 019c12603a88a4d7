import { canFrameMs, canMedium } from "../../lib/bus/can-medium";
import type { Medium } from "../../lib/bus/medium";
import { characterMs, SerialMedium } from "../../lib/bus/serial-medium";
import { formatCanFrame, type CanFrame } from "../../lib/protocol/can";
import { CanResponder } from "../../lib/sim/can-responder";
import { SerialResponder } from "../../lib/sim/serial-responder";
import type { Simulator } from "../../lib/sim/simulator";
import type { Random } from "./random";

/** What a faulty line needs to know about the data that it carries. */
export interface Wire<Data> {
  medium(): Medium<Data>;
  devices(simulator: Simulator): { receive(request: Data): Data[] };
  ms(data: Data): number;
  /** Undefined where the hardware drops a damaged frame. */
  damage(data: Data, random: Random): Data | undefined;
  split(data: Data, random: Random): Data[];
  noise(random: Random): Data;
  /** Equal for requests that may not be in flight together. */
  lane(request: Data): number;
  /** Equal for requests with one address and one code. */
  kind(request: Data): number;
  show(data: Data): string;
}

const LINE = { baudRate: 115200, parity: "none", stopBits: 1 } as const;
const BITRATE = 1_000_000;

export const RS485: Wire<Buffer> = {
  medium: () => new SerialMedium(LINE, "auto"),
  devices: (simulator) => new SerialResponder(simulator),
  ms: (bytes) => bytes.length * characterMs(LINE),
  damage(bytes, random) {
    const at = random.whole(1, bytes.length - 1);
    if (random.chance(0.25)) return bytes.subarray(0, at);
    const damaged = Buffer.from(bytes);
    damaged[at] ^= 1 << random.whole(0, 7);
    return damaged;
  },
  split(bytes, random) {
    const size = random.pick([1, 3, 7, 12]);
    return Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
  },
  noise: (random) => Buffer.alloc(random.whole(1, 5), random.pick([0x00, 0xff, 0x3e])),
  lane: () => 0,
  kind: (request) => (request.length < 4 ? 0 : request.readUInt32BE(0)),
  show: (bytes) => JSON.stringify(bytes.toString("latin1")),
};

export const CAN: Wire<CanFrame> = {
  medium: () => canMedium(BITRATE),
  devices: (simulator) => new CanResponder(simulator, () => undefined),
  ms: () => canFrameMs(BITRATE),
  damage: () => undefined,
  split: (frame) => [frame],
  // Another maker's device, at one of our addresses and with any function.
  noise: (random) => ({ id: 0x01010001 | (random.whole(0, 255) << 8), data: Buffer.from([1]) }),
  lane: ({ id }) => id & 0x1f0000ff,
  kind: ({ id }) => id,
  show: formatCanFrame,
};

export const WIRES = {
  rs485: { wire: RS485 as Wire<unknown>, echoes: false },
  "rs485-echo": { wire: RS485 as Wire<unknown>, echoes: true },
  can: { wire: CAN as Wire<unknown>, echoes: false },
};

export type WireName = keyof typeof WIRES;
export const WIRE_NAMES = Object.keys(WIRES) as WireName[];
