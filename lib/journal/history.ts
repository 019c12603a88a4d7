import { LhError, textOfError } from "../errors";
import type { Phrase } from "../phrase";
import { DAY_MS, journalFiles, type JournalFile } from "./files";
import type { Journal } from "./journal";
import { OPEN_STROKE, unsettledEntries } from "./open-stroke";
import { decodeRecord, isIntact, isOfNewerFormat, salvage, type Entry } from "./record";
import { texts } from "./texts";

export const MAX_HISTORY_ENTRIES = 100_000;

/** A device keeps its records when it is renamed, and when its node is made anew under the same name. */
export interface DeviceFilter {
  name: string;
  id?: string;
  /** The other devices that exist. Their records are their own, whatever they were called. */
  otherIds?: readonly string[];
}

export interface HistoryQuery {
  device?: DeviceFilter;
  /** Epoch ms, both included. */
  since?: number;
  until?: number;
  commandId?: string;
  runId?: string;
  /** Only so many of the latest entries, and no refusal for size. */
  last?: number;
}

export interface History {
  /** Oldest first. */
  entries: Entry[];
  /** Lines and files that could not be read. */
  problems: Phrase[];
}

const FILTERS = ["commandId", "runId"] as const;

function isOf({ name, id, otherIds = [] }: DeviceFilter, { device, deviceId = "" }: Entry): boolean {
  return deviceId === id || (device === name && !otherIds.includes(deviceId));
}

function matches(entry: Entry, query: HistoryQuery): boolean {
  const time = Date.parse(entry.time);
  if (time < (query.since ?? time) || time > (query.until ?? time)) return false;
  if (query.device && !isOf(query.device, entry)) return false;
  return FILTERS.every((name) => query[name] === undefined || query[name] === entry[name]);
}

function entryOf(line: string): Entry | undefined {
  if (!line.includes('"type":"outcome"')) return undefined;
  const { type, notes, ...entry } = decodeRecord(line);
  void notes;
  return type === "outcome" ? (entry as Entry) : undefined;
}

async function readFile(journal: Journal, { name }: JournalFile, query: HistoryQuery, history: History): Promise<void> {
  // An id is rare, so most lines are passed over unparsed.
  const id = query.commandId ?? query.runId;
  const needle = id === undefined ? "" : JSON.stringify(id);
  const damaged: number[] = [];
  let number = 0;
  for await (const lines of journal.disk.readLines(name)) {
    if (number === 0 && isOfNewerFormat(lines[0] ?? ""))
      return void history.problems.push(texts.newerFormat({ file: name }));
    for (const line of lines) {
      number++;
      if (!line.includes(needle) || line.trim() === "") continue;
      const isWhole = isIntact(line);
      if (!isWhole) damaged.push(number);
      for (const entry of (isWhole ? [line] : salvage(line)).map(entryOf)) {
        if (entry && matches(entry, query)) history.entries.push(entry);
      }
    }
    if (query.last === undefined && history.entries.length > MAX_HISTORY_ENTRIES) {
      throw new LhError("INVALID_INPUT", texts.tooManyEntries({ limit: MAX_HISTORY_ENTRIES }));
    }
  }
  if (damaged.length > 0) history.problems.push(texts.damaged({ file: name, lines: damaged.slice(0, 10) }));
}

function listFiles({ disk }: Journal, history: History): JournalFile[] {
  try {
    return journalFiles(disk);
  } catch (error) {
    history.problems.push(texts.unreadable({ file: disk.folder, cause: textOfError(error) }));
    return [];
  }
}

/** Reads the entries that the query asks for. It opens only the files of those days, and never blocks for long. */
export async function readHistory(journal: Journal, query: HistoryQuery, signal?: AbortSignal): Promise<History> {
  const since = Math.max(query.since ?? -Infinity, journal.now() - journal.keepDays * DAY_MS);
  const kept = { ...query, since };
  const history: History = { entries: [], problems: journal.fault ? [journal.fault] : [] };
  const files = listFiles(journal, history)
    .filter(({ day }) => Date.parse(day) + DAY_MS > since && Date.parse(day) <= (query.until ?? Infinity))
    .sort((a, b) => b.day.localeCompare(a.day) || b.serial - a.serial);
  const newestFirst: Entry[][] = [
    unsettledEntries(journal.withPrefix(OPEN_STROKE)).filter((entry) => matches(entry, kept)),
  ];
  for (const file of files) {
    signal?.throwIfAborted();
    const before = history.entries.length;
    if (before >= (query.last ?? Infinity)) break;
    await readFile(journal, file, kept, history).catch((error: unknown) => {
      if (error instanceof LhError) throw error;
      history.problems.push(texts.unreadable({ file: file.name, cause: textOfError(error) }));
    });
    newestFirst.push(history.entries.slice(before));
  }
  const entries = newestFirst.reverse().flat();
  entries.sort((a, b) => (a.time < b.time ? -1 : a.time > b.time ? 1 : 0));
  return { entries: entries.slice(-(query.last ?? entries.length)), problems: history.problems };
}
