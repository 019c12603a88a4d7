import { crc16 } from "./crc";
import { readHex, toHex } from "./hex";

export interface AsciiFrame {
  wire: "ascii";
  address: number;
  /** The code and its data. */
  body: string;
}

/** Twice the longest real frame, which is a calibration table of 112 characters. */
export const MAX_ASCII_FRAME = 256;
/** The start mark, address, CRC and line end around a body. */
export const ASCII_OVERHEAD = 9;

const START = 0x3e;
const CR = 0x0d;
const LF = 0x0a;

export function encodeAscii({ address, body }: AsciiFrame): Buffer {
  const bytes = Buffer.from(`>${toHex(address, 2)}${body}0000\r\n`, "latin1");
  const crcAt = bytes.length - 6;
  bytes.write(toHex(crc16(bytes, 0, crcAt), 4), crcAt, "latin1");
  return bytes;
}

/** Finds frames with a good CRC in a stream of bytes, and drops everything else. */
export class AsciiDeframer {
  private readonly line = Buffer.alloc(MAX_ASCII_FRAME * 2);
  private length = 0;

  push(chunk: Buffer): AsciiFrame[] {
    const frames: AsciiFrame[] = [];
    for (const byte of chunk) {
      if (byte === LF) {
        const frame = this.endLine();
        if (frame) frames.push(frame);
      } else {
        if (this.length === this.line.length) this.length = this.line.copy(this.line, 0, MAX_ASCII_FRAME);
        this.line[this.length++] = byte;
      }
    }
    return frames;
  }

  /** Every `>` is tried as the start: garbage may precede a frame, and a version text may hold one. */
  private endLine(): AsciiFrame | undefined {
    const { line, length } = this;
    this.length = 0;
    if (line[length - 1] !== CR) return undefined;
    const crcAt = length - 5;
    for (let start = Math.max(0, length + 1 - MAX_ASCII_FRAME); start + 3 < crcAt; start++) {
      if (line[start] !== START) continue;
      const address = readHex(line, start + 1, 2);
      if (address !== undefined && readHex(line, crcAt, 4) === crc16(line, start, crcAt)) {
        return { wire: "ascii", address, body: line.toString("latin1", start + 3, crcAt) };
      }
    }
    return undefined;
  }
}
