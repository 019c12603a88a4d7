import type { Text } from "../phrase";
import { texts } from "./texts";

/** The longest text or Buffer that is read at all, in characters or bytes. */
export const MAX_DOCUMENT = 10 * 1024 * 1024;
/** The longest text or Buffer that is read as one number or word. */
export const MAX_VALUE = 1024;

const SHOWN = 40;

// A Function node's values come from another realm, where `instanceof` fails.
function tagOf(input: unknown): string {
  return Object.prototype.toString.call(input).slice(8, -1);
}

export function isBytes(input: unknown): input is Uint8Array {
  return ArrayBuffer.isView(input) && tagOf(input) === "Uint8Array";
}

export function isPlainObject(input: unknown): input is Record<string, unknown> {
  return tagOf(input) === "Object";
}

export function isLongerThan(limit: number, input: unknown): boolean {
  return (typeof input === "string" || isBytes(input)) && input.length > limit;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length < 4 || bytes.length % 2 === 1) return undefined;
  const head = bytes.subarray(0, 512);
  const lean = head.reduce((sum, byte, index) => (byte === 0 ? sum + (index % 2 === 1 ? 1 : -1) : sum), 0);
  if (Math.abs(lean) < head.length / 8) return undefined;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

/** "µL" in Windows-1252 is valid GBK too. Common Chinese has high bytes in pairs, Western text has them alone. */
function looksChinese(bytes: Uint8Array): boolean {
  let lead = 0;
  for (let index = 0; index < bytes.length; index++) {
    if ((bytes[index] ?? 0) < 0x80) continue;
    lead += (bytes[++index] ?? 0) > 0xa0 ? 1 : -1;
  }
  return lead > 0;
}

/** A stray byte in UTF-8 spoils one character, not the file. */
function decodeUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (!text.includes("\uFFFD") || text.startsWith("\uFEFF")) return text;
  let [sound, broken] = [0, 0];
  for (const character of text) {
    if (character === "\uFFFD") broken++;
    else if (character > "\x7F") sound++;
  }
  return sound >= 2 * broken ? text : undefined;
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return (
    decodeUtf8(bytes) ??
    (looksChinese(bytes) ? decodeStrictly(bytes, "gb18030") : undefined) ??
    new TextDecoder("windows-1252").decode(bytes)
  );
}

/** A string as it is, or a Buffer in UTF-8, UTF-16, GBK or Windows-1252; without its byte-order mark. */
export function textOf(input: unknown, limit: number): string | undefined {
  if (isLongerThan(limit, input)) return undefined;
  const text = isBytes(input) ? decode(input) : input;
  return typeof text === "string" ? text.replace(/^\uFEFF+/, "") : undefined;
}

/** Full-width characters become ASCII. NFKC would do that too, but it also turns "10²" into "102". */
export function narrow(text: string): string {
  return text
    .replace(/[\uFF01-\uFF5E]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u200B-\u200F\u2060\uFEFF]/g, "");
}

/** A short rendering of anything, on one line, for an error's text. */
export function shown(input: unknown): Text {
  if (input === undefined) return texts.nothing();
  if (input === null || typeof input === "number" || typeof input === "boolean") return String(input);
  if (Array.isArray(input)) return texts.aList();
  if (isBytes(input) && input.length > MAX_VALUE) return texts.aBuffer({ bytes: input.length });
  const text = typeof input === "string" ? input : textOf(input, MAX_VALUE);
  if (text === undefined) return typeof input === "object" ? texts.anObject() : texts.ofType({ type: typeof input });
  const head = text.slice(0, SHOWN).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (odd) => (/\s/.test(odd) ? " " : "\uFFFD"));
  return `"${head}${text.length > SHOWN ? "…" : ""}"`;
}

/** `shown` as a string. A text or a number is the same in every language; anything else is described in English. */
export function show(input: unknown): string {
  return String(shown(input));
}
