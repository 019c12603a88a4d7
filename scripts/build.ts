import { messageOf } from "../lib/errors";
import { buildDocs, linkHelpToDocs } from "./build-docs";
import { buildEditor } from "./build-editor";
import { publish } from "./build-output";
import { buildRuntime } from "./build-runtime";

async function build(): Promise<void> {
  const [runtime, editor] = await Promise.all([buildRuntime(), buildEditor()]);
  linkHelpToDocs(editor);
  publish(new Map([...runtime, ...editor, ...buildDocs()]), ["dist", "resources"]);
}

build().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
