import { toHex } from "./hex";

const FRAME_DIGITS = 16;
const NUMBER_DIGITS = 4;

/**
 * Data longer than one CAN frame travels in parts, numbered from 1 in their last two bytes.
 * Each part begins with the data's first `headerBytes`.
 */
export class CanParts {
  readonly count: number;
  private readonly header: number;
  private readonly room: number;

  constructor(digits: number, headerBytes = 0) {
    this.header = headerBytes * 2;
    this.room = FRAME_DIGITS - NUMBER_DIGITS - this.header;
    this.count = digits <= FRAME_DIGITS ? 1 : Math.ceil((digits - this.header) / this.room);
  }

  split(data: string): string[] {
    if (this.count === 1) return [data];
    return Array.from({ length: this.count }, (_, index) => {
      const start = this.header + index * this.room;
      return data.slice(0, this.header) + data.slice(start, start + this.room) + toHex(index + 1, NUMBER_DIGITS);
    });
  }

  /** A frame's place among the parts, counted from 0. Undefined where its length or number is not that of a part. */
  indexOf(part: string): number | undefined {
    if (this.count === 1) return 0;
    const index = parseInt(part.slice(-NUMBER_DIGITS), 16) - 1;
    return part.length === FRAME_DIGITS && index >= 0 && index < this.count ? index : undefined;
  }

  join(parts: readonly string[]): string {
    if (this.count === 1) return parts.join("");
    return parts.map((part, index) => part.slice(index === 0 ? 0 : this.header, -NUMBER_DIGITS)).join("");
  }
}
