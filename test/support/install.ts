import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { run, temporaryFolder } from "../../scripts/harness/system";
import { DEFAULT_STACK, nodeEnvironment } from "../../scripts/harness/toolchains";
import { ROOT } from "../../scripts/root";

/** What Node-RED's palette manager passes to `npm install`. */
const PALETTE_FLAGS = "--no-audit --no-update-notifier --no-fund --save --save-prefix=~ --omit=dev --engine-strict";
const NO_COMPILER = { CC: "false", CXX: "false" };

let packed: Promise<{ tarball: string; files: string[] }> | undefined;

export async function packIn(cwd: string) {
  const folder = temporaryFolder("pack");
  const env = await nodeEnvironment(DEFAULT_STACK.node);
  const [report] = JSON.parse(await run("npm", ["pack", "--json", "--pack-destination", folder], { cwd, env }));
  return { tarball: join(folder, report.filename), files: report.files.map(({ path }) => path) };
}

/** Packs the checkout, once for all tests. */
export function pack() {
  return (packed ??= packIn(ROOT));
}

/** A new repository that holds the working tree, so that changes are tested before they are committed. */
export async function freshClone(): Promise<string> {
  const cwd = temporaryFolder("repository");
  const files = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(cwd, file));
  }
  await run("git", ["init", "--quiet"], { cwd });
  await run("git", ["add", "."], { cwd });
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  await run("git", [...author, "commit", "--quiet", "--message", "Snapshot"], { cwd });
  return cwd;
}

export async function gitUrl(): Promise<string> {
  return `git+${pathToFileURL(await freshClone())}`;
}

/** Installs as the palette manager does on a computer with no compiler, and gives the new Node-RED user folder. */
export async function install(source: string, node = DEFAULT_STACK.node): Promise<string> {
  const cwd = temporaryFolder("install");
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "node-red-project", private: true }));
  const env = { ...(await nodeEnvironment(node)), ...NO_COMPILER };
  await run("npm", ["install", ...PALETTE_FLAGS.split(" "), "--", source], { cwd, env });
  return cwd;
}
