import { isDeepStrictEqual } from "node:util";
import type { Memory } from "../../devices/base/memory";
import type { Journal } from "../../journal/journal";

/** One physical device's memory, kept in the journal's notes so that it outlives a crash. */
export class JournalMemory implements Memory {
  constructor(
    private readonly journal: Journal,
    private readonly place: string,
  ) {}

  get<Value>(key: string): Value | undefined {
    return this.journal.get(this.noteKey(key));
  }

  set(key: string, value: unknown): Promise<void> {
    if (!isDeepStrictEqual(this.get(key), value)) {
      this.journal.note({ [this.noteKey(key)]: value });
      this.journal.markImportant();
    }
    return Promise.resolve();
  }

  delete(key: string): void {
    if (this.get(key) !== undefined) this.journal.note({ [this.noteKey(key)]: null });
  }

  private noteKey(key: string): string {
    return `memory ${this.place} ${key}`;
  }
}
