import { messageOf } from "../lib/errors";
import { publish } from "./build-output";
import { buildRuntime } from "./build-runtime";

async function build(): Promise<void> {
  publish(await buildRuntime(), ["dist"]);
}

build().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
