import type { Disk } from "../../lib/journal/disk";

/** The journal's folder in memory. It knows what has been flushed, so that a power cut can lose the rest. */
export class MemoryDisk implements Disk {
  readonly folder = "the memory disk";
  readonly isConfigured = true;
  boot = "1";
  files = new Map<string, { text: string; flushed: number }>();
  /** Makes every write fail with this cause. An empty file can still be made, unless it is EROFS. */
  refusal?: "ENOSPC" | "EROFS";
  flushes = 0;
  writer = 1;
  /** Called after each write of a living process. */
  onAppend?: (text: string) => void;
  private isDead = false;

  /** `flushTime` resolves when a flush is over. */
  constructor(private readonly flushTime: () => Promise<unknown> = () => Promise.resolve()) {}

  /**
   * The disk as the next process finds it. What this one writes from here on is lost.
   * With `kept`, the computer lost power: it says how many of a file's unflushed characters survive.
   */
  afterCrash(kept?: (unflushed: number) => number) {
    const next = new MemoryDisk(this.flushTime);
    this.isDead = true;
    next.boot = kept ? String(Number(this.boot) + 1) : this.boot;
    next.refusal = this.refusal;
    for (const [name, { text, flushed }] of this.files) {
      const length = kept ? flushed + kept(text.length - flushed) : text.length;
      next.files.set(name, { text: text.slice(0, length), flushed: kept ? length : flushed });
    }
    return next;
  }

  /** The lines that a crash has lost or torn. */
  linesMissingFrom(next: MemoryDisk) {
    return [...this.files].map(([name, { text }]) => text.slice(next.read(name).lastIndexOf("\n") + 1)).join("");
  }

  claimWriter() {
    this.assertWritable();
    return this.writer;
  }

  releaseWriter() {}

  list() {
    return [...this.files.keys()];
  }

  read(name: string) {
    return this.files.get(name).text;
  }

  async *readLines(name: string) {
    yield this.read(name).split("\n");
  }

  create(name: string) {
    if (this.refusal === "EROFS" || this.files.has(name)) throw new Error(this.refusal ?? "EEXIST");
    const file = { text: "", flushed: 0 };
    this.files.set(name, file);
    return {
      append: (text: string) => {
        this.assertWritable();
        file.text += text;
        if (!this.isDead) this.onAppend?.(text);
      },
      flush: async () => {
        const { length } = file.text;
        this.flushes++;
        await this.flushTime();
        if (this.isDead) await new Promise(() => undefined);
        file.flushed = length;
      },
      close() {},
    };
  }

  /** Flushes a file that an earlier process wrote. */
  flushFile(name: string) {
    const file = this.files.get(name);
    file.flushed = file.text.length;
  }

  remove(name: string) {
    this.files.delete(name);
  }

  private assertWritable() {
    if (this.refusal) throw new Error(this.refusal);
  }
}
