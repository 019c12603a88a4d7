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
