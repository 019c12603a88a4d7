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

/** Runs `npm pack` once for all tests. */
export function pack() {
  return (packed ??= (async () => {
    const folder = temporaryFolder("pack");
    const env = await nodeEnvironment(DEFAULT_STACK.node);
    const [report] = JSON.parse(await run("npm", ["pack", "--json", "--pack-destination", folder], { cwd: ROOT, env }));
    return { tarball: join(folder, report.filename), files: report.files.map(({ path }) => path) };
  })());
}

/** The URL of a new repository that holds the working tree, so that changes are tested before they are committed. */
export async function gitUrl(): Promise<string> {
  const cwd = temporaryFolder("repository");
  const files = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(cwd, file));
  }
  await run("git", ["init", "--quiet"], { cwd });
  await run("git", ["add", "."], { cwd });
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  await run("git", [...author, "commit", "--quiet", "--message", "Snapshot"], { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

/** Installs as the palette manager does on a computer with no compiler, and gives the new Node-RED user folder. */
export async function install(source: string, node = DEFAULT_STACK.node): Promise<string> {
  const cwd = temporaryFolder("install");
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "node-red-project", private: true }));
  const env = { ...(await nodeEnvironment(node)), ...NO_COMPILER };
  await run("npm", ["install", ...PALETTE_FLAGS.split(" "), "--", source], { cwd, env });
  return cwd;
}
