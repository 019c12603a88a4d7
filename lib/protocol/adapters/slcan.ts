import type { CanFrame } from "../can";
import { bitrateCode } from "./bitrates";
import { type AdapterFormat, assertFitsCan, deframeWith, LARGEST_CAN_ID, SKIP_BYTE, type Step } from "./format";

const EXTENDED_DATA_FRAME = "T".charCodeAt(0);
const TIMESTAMP_DIGITS = 4;
/** T, the id, the length, 8 bytes, a timestamp and CR. */
const LONGEST_LINE = 1 + 8 + 1 + 16 + TIMESTAMP_DIGITS + 1;
const WHOLE_LINE = /^T([\dA-Fa-f]{8})([0-8])([\dA-Fa-f]*)\r/;
const UNFINISHED_LINE = /^T[\dA-Fa-f]*$/;

export const SLCAN_CLOSE = Buffer.from("C\r");

/** An adapter takes a new bit rate only while its channel is closed. */
export function slcanSetup(bitrate: number): Buffer[] {
  return [SLCAN_CLOSE, Buffer.from(`S${bitrateCode("slcan", bitrate)}\r`), Buffer.from("O\r")];
}

function encode(frame: CanFrame): Buffer {
  assertFitsCan(frame);
  const { id, data } = frame;
  return Buffer.from(`T${id.toString(16).padStart(8, "0")}${data.length}${data.toString("hex")}\r`.toUpperCase());
}

/** T is not a hex digit, so acknowledgements and other kinds of frame can be skipped byte by byte. */
function read(bytes: Buffer, start: number): Step | undefined {
  if (bytes[start] !== EXTENDED_DATA_FRAME) return SKIP_BYTE;
  const text = bytes.toString("latin1", start, start + LONGEST_LINE);
  const match = WHOLE_LINE.exec(text);
  if (!match) return text.length < LONGEST_LINE && UNFINISHED_LINE.test(text) ? undefined : SKIP_BYTE;

  const [line, idDigits = "", length, digits = ""] = match;
  const id = parseInt(idDigits, 16);
  const dataDigits = 2 * Number(length);
  const complete = digits.length === dataDigits || digits.length === dataDigits + TIMESTAMP_DIGITS;
  if (!complete || id > LARGEST_CAN_ID) return { length: line.length };
  return { length: line.length, frame: { id, data: Buffer.from(digits.slice(0, dataDigits), "hex") } };
}

/** The Lawicel text protocol of CANable and similar adapters. */
export const slcanFormat: AdapterFormat = { encode, createDeframer: () => deframeWith(read) };
