import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./root";

/** File contents by their path from the package's root, with forward slashes. */
export type Output<Content = string> = Map<string, Content>;

const UNFINISHED = ".unfinished";

export function filesUnder(folder: string): string[] {
  if (!fs.existsSync(path.join(ROOT, folder))) return [];
  return fs.readdirSync(path.join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const child = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesUnder(child) : [child];
  });
}

function exists(file: string): boolean {
  return fs.existsSync(path.join(ROOT, file));
}

export function read(file: string): string {
  return fs.readFileSync(path.join(ROOT, file), "utf8");
}

/** Makes the folders hold just the output. A program that runs from them never meets a missing or half-written file. */
export function publish(output: Output<string | Buffer>, folders: string[]): void {
  for (const [file, content] of output) {
    const target = path.join(ROOT, file);
    if (exists(file) && fs.readFileSync(target).equals(Buffer.from(content))) continue;
    const draft = `${target}.${process.pid}${UNFINISHED}`;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, target);
  }
  for (const file of folders.flatMap(filesUnder)) {
    // An unfinished file belongs to a build that runs beside this one.
    if (!output.has(file) && !file.endsWith(UNFINISHED)) fs.rmSync(path.join(ROOT, file), { force: true });
  }
}
