import type { CanFrame } from "../can";
import { bitrateCode } from "./bitrates";
import {
  type AdapterFormat,
  assertFitsCan,
  deframeWith,
  LARGEST_CAN_ID,
  LONGEST_CAN_DATA,
  SKIP_BYTE,
  type Step,
} from "./format";

const START = 0xaa;
const END = 0x55;
const FRAME = 0xc0;
const EXTENDED = 0x20;
const REMOTE = 0x10;

/** Set-up and status packets start with AA 55 and end with a sum. */
const CONTROL = 0x55;
const CONTROL_LENGTH = 20;
const VARIABLE_LENGTH_MODE = 0x12;
const EXTENDED_IDS = 0x02;
const SEND_ONCE_AT = 14;

function controlSum(packet: Buffer): number {
  return packet.subarray(2, CONTROL_LENGTH - 1).reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** No filter, normal mode, and no retransmission: the adapter must not hold a stroke until a pump turns up. */
export function usbCanASetup(bitrate: number): Buffer {
  const packet = Buffer.alloc(CONTROL_LENGTH);
  packet.set([START, CONTROL, VARIABLE_LENGTH_MODE, bitrateCode("usbCanA", bitrate), EXTENDED_IDS]);
  packet[SEND_ONCE_AT] = 1;
  packet[CONTROL_LENGTH - 1] = controlSum(packet);
  return packet;
}

function encode(frame: CanFrame): Buffer {
  assertFitsCan(frame);
  const bytes = Buffer.from([START, FRAME | EXTENDED | frame.data.length, 0, 0, 0, 0, ...frame.data, END]);
  bytes.writeUInt32LE(frame.id, 2);
  return bytes;
}

function readControl(packet: Buffer): Step | undefined {
  if (packet.length < CONTROL_LENGTH) return undefined;
  return packet[CONTROL_LENGTH - 1] === controlSum(packet) ? { length: CONTROL_LENGTH } : SKIP_BYTE;
}

/** Nothing is escaped, so AA and 55 may stand in the data: only the length says where a frame ends. */
function read(bytes: Buffer, start: number): Step | undefined {
  if (bytes[start] !== START) return SKIP_BYTE;
  const type = bytes[start + 1];
  if (type === undefined) return undefined;
  if (type === CONTROL) return readControl(bytes.subarray(start));

  const dataLength = type & 0x0f;
  if ((type & FRAME) !== FRAME || dataLength > LONGEST_CAN_DATA) return SKIP_BYTE;
  const dataStart = start + 2 + (type & EXTENDED ? 4 : 2);
  const end = dataStart + dataLength;
  if (end >= bytes.length) return undefined;
  if (bytes[end] !== END) return SKIP_BYTE;

  const length = end + 1 - start;
  if (!(type & EXTENDED) || type & REMOTE) return { length };
  const id = bytes.readUInt32LE(start + 2);
  if (id > LARGEST_CAN_ID) return SKIP_BYTE;
  return { length, frame: { id, data: Buffer.from(bytes.subarray(dataStart, end)) } };
}

/** The variable-length protocol of the Waveshare USB-CAN-A and the Seeed USB-CAN analyser. */
export const usbCanAFormat: AdapterFormat = { encode, createDeframer: () => deframeWith(read) };
