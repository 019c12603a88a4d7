import { ASCII_OVERHEAD, encodeAscii, type AsciiFrame } from "./ascii";
import { formatCanFrame, readDiscoveryReply, type CanFrame } from "./can";
import { bytesToHex } from "./hex";
import { encodeRtu, RTU_OVERHEAD, type RtuFrame } from "./rtu";

export type SerialFrame = AsciiFrame | RtuFrame;
export type Frame = SerialFrame | ({ wire: "can" } & CanFrame);
export type Wire = Frame["wire"];

export function encodeSerial(frame: SerialFrame): Buffer {
  return frame.wire === "ascii" ? encodeAscii(frame) : encodeRtu(frame);
}

export function serialLength({ wire, body }: SerialFrame): number {
  return wire === "ascii" ? body.length + ASCII_OVERHEAD : body.length / 2 + RTU_OVERHEAD;
}

export function addressOf(frame: Frame): number {
  return frame.wire === "can" ? (readDiscoveryReply(frame)?.address ?? frame.id & 0xff) : frame.address;
}

export function sameFrame(a: Frame, b: Frame): boolean {
  if (a.wire === "can") return b.wire === "can" && a.id === b.id && a.data.equals(b.data);
  return a.wire === b.wire && a.address === b.address && a.body === b.body;
}

export function formatBytes(bytes: Buffer): string {
  return bytesToHex(bytes).replace(/..(?=.)/g, "$& ");
}

/** A frame as the manuals print it. */
export function formatFrame(frame: Frame): string {
  if (frame.wire === "can") return formatCanFrame(frame);
  return frame.wire === "ascii" ? encodeAscii(frame).toString("latin1").slice(0, -2) : formatBytes(encodeRtu(frame));
}
