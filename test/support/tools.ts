import { spawnSync } from "node:child_process";
import { findTool, PYTHON } from "../../scripts/harness/system";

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

/** Call it inside `describe`. What is passed to the result runs after the test, last first. */
export function cleanupAfterEach(): (step: () => unknown) => void {
  const steps: (() => unknown)[] = [];
  afterEach(async () => {
    for (const step of steps.splice(0).reverse()) await step();
  });
  return (step) => void steps.push(step);
}
