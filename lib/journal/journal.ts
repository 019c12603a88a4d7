import { randomUUID } from "node:crypto";
import type { Clock } from "../clock";
import { textOfError } from "../errors";
import type { Phrase } from "../phrase";
import type { Disk } from "./disk";
import { FileWriter } from "./file-writer";
import { DAY_MS, dayOf, gapMarker, journalFiles, removeOldFiles } from "./files";
import { markInterrupted } from "./open-stroke";
import { encodeRecord, type JournalRecord, type Notes } from "./record";
import { applyNotes, replay } from "./replay";
import { texts } from "./texts";

export const DEFAULT_KEEP_DAYS = 90;
/** What nobody waits for reaches the disk this much later at most. */
const BACKGROUND_FLUSH_MS = 5000;
/** A disk that has refused is tried again this often, or whenever a record must be safe. */
const RETRY_MS = 5000;
/** The system writes its cache out within half a minute, in which Node-RED cannot start more often than this. */
const FILES_IN_CACHE = 16;

export interface JournalOptions {
  clock: Clock;
  keepDays?: number;
  /** Epoch ms. */
  now?: () => number;
  warn(problem: Phrase): void;
}

/**
 * The append-only record of what the devices were asked, and the notes that must outlive a restart.
 * One line holds a record and its changes to the notes, so that a crash keeps both or neither.
 * Where the disk refuses, the notes live on in memory and `fault` says why.
 */
export class Journal {
  fault?: Phrase;
  /** Records may be missing from before this start. */
  readonly hasGap: boolean;
  /** Tells the notes of this start from those of earlier ones. */
  readonly startId = randomUUID().slice(0, 8);
  readonly keepDays: number;
  readonly clock: Clock;
  readonly now: () => number;
  private readonly notes: Map<string, unknown>;
  private readonly number: number;
  private writer?: FileWriter;
  private retryAt = -Infinity;
  /** Counts of records: all, those on the disk, and those up to the last that was marked in each way. */
  private readonly count = { written: 0, flushed: 0, urgent: 0, important: 0 };
  private cancelFlush?: () => void;
  private needsTidying = false;
  private isClosed = false;

  constructor(
    readonly disk: Disk,
    private readonly options: JournalOptions,
  ) {
    this.clock = options.clock;
    this.keepDays = options.keepDays ?? DEFAULT_KEEP_DAYS;
    this.now = options.now ?? Date.now;
    const claimed = this.attempt(() => disk.claimWriter());
    this.number = claimed ?? 1;
    const files = this.attempt(() => journalFiles(disk))?.filter(({ writer }) => writer === this.number) ?? [];
    const { notes, hasGap, problems } = replay(disk, files);
    this.notes = notes;
    this.hasGap = hasGap || this.fault !== undefined || disk.list().includes(gapMarker(this.number));
    // Before anything is written, or a power cut could keep a killed process's notes and lose its records.
    for (const { name } of files.slice(-FILES_IN_CACHE)) disk.flushFile(name);
    if (claimed !== undefined) this.writer = new FileWriter(disk, claimed, notes);
    if (this.number > 1) options.warn(texts.sharedFolder({ folder: disk.folder }));
    for (const problem of problems) options.warn(problem);
    markInterrupted(notes, this.hasGap, disk.boot);
    // The last process may have left records in the cache, which this one builds on.
    if (files.length > 0) this.count.urgent = 1;
  }

  get<Value>(key: string): Value | undefined {
    return this.notes.get(key) as Value | undefined;
  }

  /** The notes whose keys begin with this, oldest first. */
  *withPrefix<Value>(prefix: string): Iterable<[string, Value]> {
    for (const [key, value] of this.notes) if (key.startsWith(prefix)) yield [key, value as Value];
  }

  /** The notes of each other Node-RED that has used this folder. */
  notesOfOtherWriters(): Map<string, unknown>[] {
    const others = (this.attempt(() => journalFiles(this.disk)) ?? []).filter(({ writer }) => writer !== this.number);
    return [...new Set(others.map(({ writer }) => writer))].map((number) => {
      const files = others.filter(({ writer }) => writer === number);
      return replay(this.disk, files).notes;
    });
  }

  /** Changes notes with no record, where the next start would make the same change. */
  changeUnrecorded(notes: Notes): void {
    applyNotes(this.notes, notes);
  }

  note(notes: Notes): void {
    this.write({ type: "notes", notes });
  }

  /** Never throws. The record outlives this process at once, and a power cut after `flush`. */
  write(record: JournalRecord): void {
    if (!this.fault || this.clock.now() >= this.retryAt) this.append(record);
    if (record.notes) applyNotes(this.notes, record.notes);
  }

  /** Says that no plunger may move before what has been written is flushed. */
  markUrgent(): void {
    this.count.urgent = this.count.written;
  }

  /** Says that what has been written should be flushed with the next stroke, and before a clog alarm is cleared. */
  markImportant(): void {
    this.count.important = this.count.written;
  }

  /** How many records this start has written. */
  get recordCount(): number {
    return this.count.written;
  }

  get hasImportantRecords(): boolean {
    return this.count.important > this.count.flushed;
  }

  get hasUrgentRecords(): boolean {
    return this.count.urgent > this.count.flushed;
  }

  /** Gives true once all notes, and all records that could be written, would outlive a power cut. Never rejects. */
  async flush(): Promise<boolean> {
    if (this.fault) this.append({ type: "notes" });
    this.cancelFlush?.();
    this.cancelFlush = undefined;
    const { count, writer } = this;
    const upTo = count.written;
    if (this.fault || !writer) return false;
    if (upTo <= count.flushed) return true;
    try {
      await writer.flush();
    } catch (error) {
      this.fail(error);
    }
    if (this.fault) return false;
    count.flushed = Math.max(count.flushed, upTo);
    if (this.needsTidying) this.tidy();
    return true;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.cancelFlush?.();
    await this.writer?.close();
    this.attempt(() => this.disk.releaseWriter());
  }

  private append(record: JournalRecord): void {
    if (this.isClosed) return void (this.fault ??= texts.closed());
    const time = new Date(this.now()).toISOString();
    this.attempt(() => {
      this.writer ??= new FileWriter(this.disk, this.disk.claimWriter(), this.notes);
      if (this.writer.append(time, encodeRecord(time, record))) this.needsTidying = true;
      if (this.fault) this.options.warn(texts.writableAgain({ folder: this.disk.folder }));
      this.fault = undefined;
      this.count.written++;
      this.cancelFlush ??= this.clock.after(BACKGROUND_FLUSH_MS, () => void this.flush(), true);
    });
  }

  /** Only once a new file is safely on the disk. What fails here is tried again with the next file. */
  private tidy(): void {
    this.needsTidying = false;
    const remove = async (): Promise<void> => {
      this.disk.remove(gapMarker(this.number));
      await removeOldFiles(this.disk, dayOf(new Date(this.now() - this.keepDays * DAY_MS).toISOString()));
    };
    remove().catch(() => undefined);
  }

  private attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      return void this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const fault = texts.notWritable({ folder: this.disk.folder, cause: textOfError(error) });
    if (!this.fault) this.options.warn(fault);
    this.fault = fault;
    this.retryAt = this.clock.now() + RETRY_MS;
    this.writer?.abandonFile();
    this.writer?.markGap();
  }
}
