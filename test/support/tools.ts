import { type ChildProcess, execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { promisify } from "node:util";

export const ROOT = resolve(__dirname, "../..");

/** Debian's Python packages are installed for Debian's own Python, which need not be the first on the PATH. */
export const PYTHON = existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

export function findTool(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Skips the test or suite for lack of something. In CI nothing may be lacking. */
export function needs(context: Mocha.Context, what: string, present: boolean): void {
  if (present) return;
  if (process.env.CI === "true") throw new Error(`This test needs ${what}: install it in .ci/run`);
  console.log(`      skipped: needs ${what}`);
  context.skip();
}

export function needsTool(context: Mocha.Context, name: string): string {
  const path = findTool(name);
  needs(context, name, path !== undefined);
  return path as string;
}

export function needsPythonModule(context: Mocha.Context, name: string): void {
  needs(context, `the Python module ${name}`, spawnSync(PYTHON, ["-c", `import ${name}`]).status === 0);
}

/** Gives the program's standard output, and rejects with all its output if it fails. */
export async function run(program: string, args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  try {
    return (await promisify(execFile)(program, args, { ...options, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`, { cause: error });
  }
}

/** Gives the first truthy result of `check`. `what` finishes the sentence "Gave up waiting for". */
export async function until<T>(what: string | (() => string), check: () => T | Promise<T>, timeoutMs = 15_000) {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (performance.now() > deadline)
      throw new Error(`Gave up waiting for ${typeof what === "string" ? what : what()}`);
    await delay(10);
  }
}

export function hasEnded(child: ChildProcess): boolean {
  return child.exitCode !== null || child.signalCode !== null;
}

export async function stopProcess(child: ChildProcess, patienceMs = 20_000): Promise<void> {
  if (hasEnded(child) || child.pid === undefined) return;
  const timer = setTimeout(() => child.kill("SIGKILL"), patienceMs);
  child.kill("SIGTERM");
  await once(child, "exit");
  clearTimeout(timer);
}

let scratch: string | undefined;

/** A new empty folder outside the checkout, removed when the test process ends. */
export function temporaryFolder(name: string): string {
  if (!scratch) {
    const folder = (scratch = mkdtempSync(join(tmpdir(), "lh-test-")));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, `${name}-`));
}

/** Call it inside `describe`. What is passed to the result runs after the test, last first. */
export function cleanupAfterEach(): (step: () => unknown) => void {
  const steps: (() => unknown)[] = [];
  afterEach(async () => {
    for (const step of steps.splice(0).reverse()) await step();
  });
  return (step) => void steps.push(step);
}
