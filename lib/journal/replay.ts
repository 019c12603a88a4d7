import type { Phrase } from "../phrase";
import { textOfError } from "../errors";
import type { Disk } from "./disk";
import type { JournalFile } from "./files";
import { decodeRecord, isIntact, isOfNewerFormat, salvage, type Notes, type StoredRecord } from "./record";
import { texts } from "./texts";

/** What one writer remembered when it last wrote. */
export interface Replayed {
  notes: Map<string, unknown>;
  /** Records may be missing after the last note, so a stroke that looks like the last may not be. */
  hasGap: boolean;
  problems: Phrase[];
}

interface FileContent {
  notes: Map<string, unknown>;
  /** All that the file before it remembered was carried over whole, so that file is not needed. */
  standsAlone: boolean;
  damagedLines: number[];
  /** A line is damaged that no crash can have torn, with no stroke after it. */
  endsInDamage: boolean;
}

/** `null` forgets. A changed key goes to the end, so that the oldest note is always the first. */
export function applyNotes(target: Map<string, unknown>, notes: Notes): void {
  for (const key in notes) {
    target.delete(key);
    if (notes[key] !== null) target.set(key, notes[key]);
  }
}

function parse(text: string, earlier: Map<string, unknown>): FileContent {
  const content: FileContent = { notes: earlier, standsAlone: false, damagedLines: [], endsInDamage: false };
  const take = (record: StoredRecord): void => {
    if (record.notes) applyNotes(content.notes, record.notes);
    if (record.type === "ready") content.standsAlone = content.damagedLines.length === 0;
    if (record.type === "intent") content.endsInDamage = false;
  };
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start);
    const line = text.slice(start, end < 0 ? undefined : end);
    start += line.length + 1;
    if (line.trim() === "") continue;
    if (isIntact(line)) take(decodeRecord(line));
    else {
      content.damagedLines.push(number);
      content.endsInDamage ||= end >= 0;
      salvage(line).map(decodeRecord).forEach(take);
    }
  }
  return content;
}

/** Rebuilds a writer's notes from its last file, and from earlier ones only where that file's start is not whole. */
export function replay(disk: Disk, files: JournalFile[]): Replayed {
  const result: Replayed = { notes: new Map(), hasGap: false, problems: [] };
  const laterTexts: string[] = [];
  for (const { name } of files.toReversed()) {
    let text: string;
    try {
      text = disk.read(name);
    } catch (error) {
      result.problems.push(texts.unreadable({ file: name, cause: textOfError(error) }));
      result.hasGap = true;
      break;
    }
    // What lies before a later release's file is out of date.
    if (isOfNewerFormat(text.slice(0, Math.max(0, text.indexOf("\n"))))) {
      result.problems.push(texts.newerFormat({ file: name }));
      break;
    }
    const { notes, standsAlone, damagedLines, endsInDamage } = parse(text, new Map());
    if (damagedLines.length > 0) result.problems.push(texts.damaged({ file: name, lines: damagedLines.slice(0, 10) }));
    result.hasGap ||= endsInDamage;
    if (standsAlone) {
      result.notes = notes;
      break;
    }
    laterTexts.unshift(text);
  }
  for (const text of laterTexts) parse(text, result.notes);
  return result;
}
