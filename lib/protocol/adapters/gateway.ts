import type { CanFrame } from "../can";
import {
  type AdapterFormat,
  assertFitsCan,
  type CanDeframer,
  deframeWith,
  LARGEST_CAN_ID,
  LARGEST_STANDARD_ID,
  LONGEST_CAN_DATA,
  SKIP_BYTE,
  type Step,
} from "./format";

const RECORD_LENGTH = 13;
const DATA_AT = 5;
const EXTENDED = 0x80;
const REMOTE = 0x40;

function encode(frame: CanFrame): Buffer {
  assertFitsCan(frame);
  const record = Buffer.alloc(RECORD_LENGTH);
  record[0] = EXTENDED | frame.data.length;
  record.writeUInt32BE(frame.id, 1);
  record.set(frame.data, DATA_AT);
  return record;
}

/**
 * Records have no marker, and a run of zeros looks like a standard frame. So away from the expected boundary only an
 * extended data frame with zeros for padding counts, and a standard frame always needs such padding.
 */
function readRecord(record: Buffer, onBoundary: boolean): Step {
  const info = record.readUInt8(0);
  const id = record.readUInt32BE(1);
  const dataLength = info & ~(EXTENDED | REMOTE);
  const extended = (info & EXTENDED) !== 0;
  if (dataLength > LONGEST_CAN_DATA || id > (extended ? LARGEST_CAN_ID : LARGEST_STANDARD_ID)) return SKIP_BYTE;

  const wanted = extended && !(info & REMOTE);
  const zeroPadded = record.subarray(DATA_AT + dataLength).every((byte) => byte === 0);
  const believable = onBoundary ? extended || zeroPadded : wanted && zeroPadded;
  if (!believable) return SKIP_BYTE;
  if (!wanted) return { length: RECORD_LENGTH };
  return { length: RECORD_LENGTH, frame: { id, data: Buffer.from(record.subarray(DATA_AT, DATA_AT + dataLength)) } };
}

function createDeframer(): CanDeframer {
  let pastBoundary = 0;
  return deframeWith((bytes, start) => {
    if (bytes.length - start < RECORD_LENGTH) return undefined;
    const step = readRecord(bytes.subarray(start, start + RECORD_LENGTH), pastBoundary === 0);
    pastBoundary = step === SKIP_BYTE ? (pastBoundary + 1) % RECORD_LENGTH : 0;
    return step;
  });
}

/** The 13-byte records of Ethernet-to-CAN gateways. */
export const gatewayFormat: AdapterFormat = { encode, createDeframer };
