import type { Disk, OpenFile } from "./disk";
import { dayOf, fileName, gapMarker, journalFiles } from "./files";
import { encodeRecord, JOURNAL_FORMAT } from "./record";

/** Start-up reads the last file whole, so a file grows only this far beyond twice what was carried into it. */
const FILE_CHARACTERS = 4_000_000;

interface CurrentFile {
  file: OpenFile;
  name: string;
  day: string;
  room: number;
}

/** Appends lines to this process's own files. Each new file begins with all the notes, and so stands alone. */
export class FileWriter {
  private current?: CurrentFile;
  /** Replaced files, which are closed after their last flush. */
  private retired: OpenFile[] = [];
  /** A file whose start could not be written. It is removed before the next try. */
  private failedFile?: string;
  private flushing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly disk: Disk,
    private readonly writer: number,
    private readonly notes: ReadonlyMap<string, unknown>,
  ) {}

  /** Throws where the disk refuses. Gives true if a new file was begun. */
  append(time: string, line: string): boolean {
    const day = dayOf(time);
    const goesOn = this.current?.day === day && this.current.room > 0 ? this.current : undefined;
    const current = goesOn ?? this.begin(time);
    current.file.append(line);
    current.room -= line.length;
    return !goesOn;
  }

  /** One flush at a time, so that none ends before an earlier one, and no file is closed under one. */
  flush(): Promise<void> {
    const flushed = this.flushing.then(async () => {
      const { current } = this;
      for (const file of this.retired.splice(0)) await this.flushAndClose(file);
      await current?.file.flush();
    });
    this.flushing = flushed.catch(() => undefined);
    return flushed;
  }

  /** After a failure the file's end may be torn, so nothing more is added to it. */
  abandonFile(): void {
    if (this.current) this.retired.push(this.current.file);
    this.current = undefined;
  }

  markGap(): void {
    try {
      this.disk.create(gapMarker(this.writer)).close();
    } catch {
      // It exists already, or the disk is read-only.
    }
  }

  async close(): Promise<void> {
    this.abandonFile();
    await this.flush();
  }

  private async flushAndClose(file: OpenFile): Promise<void> {
    // The file that replaced it holds its notes.
    await file.flush().catch(() => undefined);
    file.close();
  }

  private begin(time: string): CurrentFile {
    const { disk, writer } = this;
    // First, or a power cut could keep the notes that are carried over and lose the records behind them.
    if (this.current) disk.flushFile(this.current.name);
    this.abandonFile();
    if (this.failedFile) disk.remove(this.failedFile);
    const serial = (journalFiles(disk).findLast((file) => file.writer === writer)?.serial ?? 0) + 1;
    const name = fileName({ day: dayOf(time), writer, serial });
    const file = disk.create(name);
    const start = [
      encodeRecord(time, { type: "header", format: JOURNAL_FORMAT }),
      ...Array.from(this.notes, ([key, value]) => encodeRecord(time, { type: "carried", notes: { [key]: value } })),
      encodeRecord(time, { type: "ready" }),
    ].join("");
    this.failedFile = name;
    try {
      file.append(start);
    } catch (error) {
      file.close();
      throw error;
    }
    this.failedFile = undefined;
    return (this.current = { file, name, day: dayOf(time), room: FILE_CHARACTERS + start.length });
  }
}
