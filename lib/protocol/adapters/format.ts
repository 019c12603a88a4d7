import type { CanFrame } from "../can";

export const LARGEST_CAN_ID = 0x1fffffff;
export const LARGEST_STANDARD_ID = 0x7ff;
export const LONGEST_CAN_DATA = 8;

/** Takes the next bytes of a stream, cut anywhere, and gives the extended data frames that they complete. */
export type CanDeframer = (chunk: Buffer) => CanFrame[];

/** How an adapter carries CAN frames in a stream of bytes. It is the same in both directions. */
export interface AdapterFormat {
  encode(frame: CanFrame): Buffer;
  /** One for each connection. */
  createDeframer(): CanDeframer;
}

/** How many bytes are used up, and the frame that they held, if it is one that we want. */
export interface Step {
  length: number;
  frame?: CanFrame;
}

export const SKIP_BYTE: Step = { length: 1 };

/**
 * `read` looks at the bytes from `start` on, and gives undefined while it needs more. It must decide within one
 * frame's length, which bounds the memory held here.
 */
export function deframeWith(read: (bytes: Buffer, start: number) => Step | undefined): CanDeframer {
  let rest = Buffer.alloc(0);
  return (chunk) => {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const frames: CanFrame[] = [];
    let start = 0;
    while (start < bytes.length) {
      const step = read(bytes, start);
      if (!step) break;
      if (step.frame) frames.push(step.frame);
      start += step.length;
    }
    rest = Buffer.from(bytes.subarray(start));
    return frames;
  };
}

/** Adapters and drivers cut an oversized id or data without a word, which would make it another command. */
export function assertFitsCan({ id, data }: CanFrame): void {
  if (!Number.isInteger(id) || id < 0 || id > LARGEST_CAN_ID) throw new RangeError(`${id} is not a 29-bit CAN id`);
  if (data.length > LONGEST_CAN_DATA) {
    throw new RangeError(`A CAN frame holds ${LONGEST_CAN_DATA} bytes, not ${data.length}`);
  }
}
