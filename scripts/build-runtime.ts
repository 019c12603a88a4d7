import { transform } from "esbuild";
import { filesUnder, read, type Output } from "./build-output";

const NOT_RUNTIME = /\/editor(\.ts$|\/)|\.d\.ts$/;

/** Each source becomes one module, so that all nodes share one instance of it. */
export async function buildRuntime(): Promise<Output> {
  const sources = ["lib", "nodes"]
    .flatMap(filesUnder)
    .filter((file) => file.endsWith(".ts") && !NOT_RUNTIME.test(file));
  const modules = sources.map(async (file): Promise<[string, string]> => {
    const { code } = await transform(read(file), {
      sourcefile: file,
      loader: "ts",
      format: "cjs",
      platform: "node",
      target: "node20",
      charset: "utf8",
      banner: '"use strict";',
    });
    return [`dist/${file.replace(/\.ts$/, ".js")}`, code];
  });
  return new Map(await Promise.all(modules));
}
