import { LhError } from "../../errors";
import { isBytes, isLongerThan, MAX_DOCUMENT, textOf } from "../text";
import type { Table } from "./table";
import { texts } from "./texts";
import { readWorkbook } from "./workbook";

const ZIP = "PK\x03\x04";
const OLD_WORKBOOK = "\xD0\xCF\x11\xE0";

/** A workbook's sheet as a table, and any other file as its text. Undefined for what is neither text nor a Buffer. */
export async function openFile(input: unknown, sheet?: string): Promise<Table | string | undefined> {
  if (isLongerThan(MAX_DOCUMENT, input)) throw new LhError("INVALID_INPUT", texts.overSizeLimit());
  if (isBytes(input)) {
    const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
    const signature = bytes.toString("latin1", 0, 4);
    if (signature === ZIP) return readWorkbook(bytes, sheet);
    if (signature === OLD_WORKBOOK) throw new LhError("INVALID_INPUT", texts.oldWorkbook());
  }
  const text = textOf(input, MAX_DOCUMENT);
  if (text?.startsWith(ZIP)) throw new LhError("INVALID_INPUT", texts.workbookAsText());
  // Old DOS programs end a file with Ctrl-Z.
  return text?.endsWith("\x1A") ? text.slice(0, -1) : text;
}

export function isJsonList(text: string): boolean {
  return /^\s*\[\s*(?:[{[\]]|[\d.]+\s*[,\]])/.test(text);
}
