import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Keeps the learned curves of each check curve node in a JSON file of its own. The node checks what it reads. */
export class CurveStore {
  private readonly byNode = new Map<string, unknown>();

  /** Without a folder, the curves last as long as the process. */
  constructor(private readonly folder: string | undefined) {}

  /** Undefined where nothing was ever saved for the node. */
  async load(nodeId: string): Promise<unknown> {
    if (this.byNode.has(nodeId) || this.folder === undefined) return this.byNode.get(nodeId);
    const text = await readFile(this.fileOf(nodeId), "utf8").catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
    });
    if (!this.byNode.has(nodeId)) this.byNode.set(nodeId, text);
    return this.byNode.get(nodeId);
  }

  /** Rejects where the disk refuses, but keeps the curves for this process all the same. */
  async save(nodeId: string, references: unknown): Promise<void> {
    this.byNode.set(nodeId, references);
    if (this.folder === undefined) return;
    const file = this.fileOf(nodeId);
    // Written beside the file and then renamed, so that a crash leaves the old curves or the new, never half.
    const draft = `${file}.${process.pid}.tmp`;
    await mkdir(this.folder, { recursive: true });
    await writeFile(draft, JSON.stringify(references), { flush: true });
    await rename(draft, file);
  }

  private fileOf(nodeId: string): string {
    const name = nodeId.replace(/[^a-z0-9-]/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);
    return join(this.folder ?? "", `${name}.json`);
  }
}
