import { messageOf } from "../lib/errors";
import { buildEditor } from "./build-editor";
import { publish } from "./build-output";
import { buildRuntime } from "./build-runtime";

async function build(): Promise<void> {
  const outputs = await Promise.all([buildRuntime(), buildEditor()]);
  publish(new Map(outputs.flatMap((output) => [...output])), ["dist", "resources"]);
}

build().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
