/** Upper-case hex of an unsigned number. */
export function toHex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

export function bytesToHex(bytes: Buffer): string {
  return bytes.toString("hex").toUpperCase();
}

export function isHex(text: string): boolean {
  return /^[0-9A-Fa-f]*$/.test(text);
}

const DIGIT_VALUES = Int8Array.from({ length: 256 }, (_, code) =>
  "0123456789ABCDEF".indexOf(String.fromCharCode(code)),
);

/** Reads a hex number from bytes of text. It takes upper case only, since a letter in the other case is a flipped bit. */
export function readHex(text: Uint8Array, start: number, digits: number): number | undefined {
  let value = 0;
  for (let at = start; at < start + digits; at++) {
    const digit = DIGIT_VALUES[text[at] ?? 0] ?? -1;
    if (digit < 0) return undefined;
    value = value * 16 + digit;
  }
  return value;
}
