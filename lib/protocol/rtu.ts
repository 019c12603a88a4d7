import { crc16 } from "./crc";
import { bytesToHex, toHex } from "./hex";

export interface RtuFrame {
  wire: "rtu";
  address: number;
  /** The function and its data, in hex. */
  body: string;
  /** On a request whose reply is not standard Modbus. */
  replyShape?: DialectShape;
}

/** A frame that standard Modbus does not have. It is derived from a command's row. */
export interface DialectShape {
  /** Its first bytes from the function on, in hex. `cc` stands for a channel, which is never 0. */
  head: string;
  /** In bytes, with the address and the CRC. */
  length: number;
}

/** Room for a run of 37 registers in one frame. */
const MAX_RTU_FRAME = 80;
/** The address and CRC around a body. */
export const RTU_OVERHEAD = 3;
export const EXCEPTION_FLAG = 0x80;

const SHORTEST_FRAME = 5;

export function encodeRtu({ address, body }: RtuFrame): Buffer {
  const bytes = Buffer.from(`${toHex(address, 2)}${body}0000`, "hex");
  bytes.writeUInt16LE(crc16(bytes, 0, bytes.length - 2), bytes.length - 2);
  return bytes;
}

/** The silence that must precede a frame. */
export function rtuSilenceMs(baudRate: number, characterMs: number): number {
  return baudRate > 19200 ? 1.75 : 3.5 * characterMs;
}

/** Whether a frame that begins at `start` may be `length` bytes long. */
export type FrameShape = (bytes: Buffer, start: number, length: number) => boolean;

/** The replies of standard Modbus. */
export const replyShape: FrameShape = (bytes, start, length) => {
  const fn = bytes[start + 1] ?? 0;
  const count = bytes[start + 2] ?? 0;
  if (fn & EXCEPTION_FLAG) return length === 5;
  if (fn === 0x03 || fn === 0x04) return length === 5 + count;
  return (fn === 0x06 || fn === 0x10) && length === 8;
};

/** The requests of standard Modbus. */
export const requestShape: FrameShape = (bytes, start, length) => {
  const fn = bytes[start + 1];
  if (fn === 0x03 || fn === 0x04 || fn === 0x06) return length === 8;
  const count = bytes[start + 6] ?? 0;
  return fn === 0x10 && count > 0 && length === 9 + count && count === 2 * bytes.readUInt16BE(start + 4);
};

/** Finds frames by shape and CRC, not by silence: USB adapters and gateways do not keep a frame's timing. */
export class RtuDeframer {
  private readonly window = Buffer.alloc(MAX_RTU_FRAME * 2);
  private length = 0;
  private sent?: Buffer;

  private readonly dialect: DialectShape[];

  constructor(
    private readonly standardShape: FrameShape,
    dialect: readonly DialectShape[] = [],
  ) {
    this.dialect = [...dialect];
  }

  /** Lets the request's echo be read whole. Some requests begin with what looks like a complete reply. */
  expectEcho(request: Buffer, reply?: DialectShape): void {
    this.sent = request;
    // Kept for good, since the reply may come late.
    if (reply && !this.dialect.some(({ head, length }) => head === reply.head && length === reply.length))
      this.dialect.push(reply);
  }

  push(chunk: Buffer): RtuFrame[] {
    const frames: RtuFrame[] = [];
    for (const byte of chunk) {
      if (this.length === this.window.length) this.length = this.window.copy(this.window, 0, MAX_RTU_FRAME);
      this.window[this.length++] = byte;
      const bytes = this.frameEndingHere();
      if (!bytes) continue;
      frames.push({ wire: "rtu", address: bytes.readUInt8(0), body: bytesToHex(bytes.subarray(1, -2)) });
      this.length = 0;
    }
    return frames;
  }

  private inDialect(start: number, length: number): boolean {
    return this.dialect.some((shape) => shape.length === length && beginsWith(this.window, start + 1, shape.head));
  }

  private frameEndingHere(): Buffer | undefined {
    const { window, length: end, sent } = this;
    if (sent && end >= sent.length && sent.equals(window.subarray(end - sent.length, end))) {
      this.sent = undefined;
      return sent;
    }
    for (let start = Math.max(0, end - MAX_RTU_FRAME); start <= end - SHORTEST_FRAME; start++) {
      const length = end - start;
      if (!this.standardShape(window, start, length) && !this.inDialect(start, length)) continue;
      // A frame followed by its own CRC has a CRC of 0.
      if (crc16(window, start, end) !== 0) continue;
      const frame = window.subarray(start, end);
      if (!sent?.subarray(0, frame.length).equals(frame)) return frame;
    }
    return undefined;
  }
}

function beginsWith(bytes: Buffer, start: number, head: string): boolean {
  for (let at = 0; at < head.length; at += 2) {
    const [byte, wanted] = [bytes[start + at / 2], head.slice(at, at + 2)];
    if (wanted === "cc" ? byte === 0 : byte !== parseInt(wanted, 16)) return false;
  }
  return true;
}
