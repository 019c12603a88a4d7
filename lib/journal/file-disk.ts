import fs from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Disk, OpenFile } from "./disk";
import { bootId, lockWriter } from "./writer-lock";

/** Small enough that working through one holds a running stroke up for about a millisecond. */
const CHUNK_BYTES = 64 * 1024;

/** A new file's name is safe only once its folder is flushed. Windows cannot flush a folder, and need not. */
async function flushFolder(path: string): Promise<void> {
  const handle = await open(path, "r").catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** The journal's folder on the real file system. */
export class FileDisk implements Disk {
  readonly isConfigured = true;
  readonly boot = bootId();
  private lockPath?: string;
  private unflushedFolders: string[] = [];

  constructor(readonly folder: string) {}

  claimWriter(): number {
    this.makeFolder();
    const { writer, path } = lockWriter(this.folder);
    this.lockPath = path;
    return writer;
  }

  releaseWriter(): void {
    if (this.lockPath) fs.rmSync(this.lockPath, { force: true });
    this.lockPath = undefined;
  }

  list(): string[] {
    return fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [];
  }

  read(file: string): string {
    return fs.readFileSync(join(this.folder, file), "utf8");
  }

  async *readLines(file: string): AsyncIterable<string[]> {
    let rest = "";
    for await (const chunk of fs.createReadStream(join(this.folder, file), {
      encoding: "utf8",
      highWaterMark: CHUNK_BYTES,
    })) {
      const lines = (chunk as string).split("\n");
      lines[0] = rest + (lines[0] ?? "");
      rest = lines.pop() ?? "";
      if (lines.length > 0) yield lines;
    }
    if (rest !== "") yield [rest];
  }

  create(file: string): OpenFile {
    this.makeFolder();
    const descriptor = fs.openSync(join(this.folder, file), "wx");
    this.unflushedFolders.push(this.folder);
    return {
      append: (text) => fs.writeFileSync(descriptor, text),
      flush: async () => {
        await new Promise<void>((resolve, reject) =>
          fs.fdatasync(descriptor, (error) => (error ? reject(error) : resolve())),
        );
        if (fs.fstatSync(descriptor).nlink === 0) throw new Error(`${file} has been deleted`);
        // A new file's name is safe only once its folder is flushed.
        for (const folder of new Set(this.unflushedFolders.splice(0))) await flushFolder(folder);
      },
      close: () => fs.closeSync(descriptor),
    };
  }

  flushFile(file: string): void {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(join(this.folder, file), "r+");
      fs.fdatasyncSync(descriptor);
    } catch {
      // A read-only disk has nothing in its cache, and a failing one shows at the first write.
    }
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  remove(file: string): void {
    fs.rmSync(join(this.folder, file), { force: true });
  }

  private makeFolder(): void {
    if (fs.mkdirSync(this.folder, { recursive: true }) === undefined) return;
    this.unflushedFolders.push(dirname(this.folder), dirname(dirname(this.folder)));
  }
}
