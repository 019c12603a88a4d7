import type { CanFrame } from "../protocol/can";
import type { Frame } from "../protocol/frame";
import type { Medium } from "./medium";
import { texts } from "./texts";

/** An extended frame with 8 data bytes and the worst bit stuffing. */
const LONGEST_FRAME_BITS = 160;

export function canFrameMs(bitrate: number): number {
  return (1000 * LONGEST_FRAME_BITS) / bitrate;
}

/** CAN controllers do the framing, checking and arbitration themselves, and the direction bit tells an echo apart. */
export function canMedium(bitrate: number): Medium<CanFrame> {
  return {
    kind: "can",
    speed: texts.bitrate({ kilobits: bitrate / 1000 }),
    echo: "absent",
    strayBytes: 0,
    reset: () => undefined,
    noteEcho: () => undefined,
    takeStray: () => undefined,
    encode: (frame) => frame as Frame & CanFrame,
    decode: ({ id, data }) => [{ wire: "can", id, data }],
    silenceNeededMs: () => 0,
    wireMs: ({ replyParts }) => (1 + replyParts) * canFrameMs(bitrate),
  };
}
