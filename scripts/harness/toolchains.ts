import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { ROOT } from "../root";
import { findTool, run } from "./system";

export interface Stack {
  /** The major version of Node. */
  node: number;
  nodeRed: 4 | 5;
}

/** The pairs that the package is tested on. */
export const STACKS: Stack[] = [
  { node: 20, nodeRed: 4 },
  { node: 24, nodeRed: 5 },
  { node: 26, nodeRed: 5 },
];

const THIS_NODE = parseInt(process.versions.node);

/** What the checkout has already. */
export const DEFAULT_STACK: Stack = { node: THIS_NODE, nodeRed: 4 };

export function describeStack({ node, nodeRed }: Stack): string {
  return `Node-RED ${nodeRed} on Node ${node}`;
}

/** The folder moves into .cache/ when complete, so that two test runs can fill it at once. */
export async function cached(
  name: string,
  fill: (staging: string, folder: string) => Promise<unknown>,
): Promise<string> {
  const folder = join(ROOT, ".cache", name);
  if (!existsSync(folder)) {
    mkdirSync(dirname(folder), { recursive: true });
    const scratch = mkdtempSync(`${folder}-partial-`);
    const staging = join(scratch, name);
    try {
      await fill(staging, folder);
      if (!existsSync(folder)) renameSync(staging, folder);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  return folder;
}

async function fromNpm(name: string, version: number, env: NodeJS.ProcessEnv): Promise<string> {
  const folder = await cached(`${name}-${version}`, (staging) =>
    run("npm", ["install", "--prefix", staging, "--no-audit", "--no-fund", `${name}@${version}`], { env }),
  );
  return join(folder, "node_modules", name);
}

const CONDA_CREATE = ["create", "--yes", "--quiet", "--override-channels", "--channel", "conda-forge"];

function fromCondaForge(name: string, version: number): Promise<string> {
  return cached(`${name}-${version}`, (staging, folder) =>
    run("micromamba", [...CONDA_CREATE, "--prefix", staging, "--relocate-prefix", folder, `${name}=${version}`]),
  );
}

/** conda-forge's build comes first, because the copy on npm is a third party's. */
export async function nodeBinary(major: number): Promise<string> {
  if (major === THIS_NODE) return process.execPath;
  const folder = findTool("micromamba")
    ? await fromCondaForge("nodejs", major)
    : await fromNpm(`node-${process.platform}-${process.arch}`, major, userEnvironment());
  return join(folder, "bin", "node");
}

export async function windowsNodeBinary(major: number): Promise<string> {
  const folder = await cached(`nodejs-${major}-win-64`, (staging) =>
    run("micromamba", [...CONDA_CREATE, "--prefix", staging, "--platform", "win-64", "--no-deps", `nodejs=${major}`]),
  );
  return join(folder, "node.exe");
}

/** Without what `npm run` adds, which would point npm at the checkout and put its tools on the PATH. */
function userEnvironment(): NodeJS.ProcessEnv {
  const added = /^npm_(package_|lifecycle_|command$|config_(local_prefix|loglevel)$)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name)));
  const folders = (env.PATH ?? "").split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...env, PATH: folders.join(delimiter) };
}

/** An environment in which `npm` runs on that Node and compiles against its headers. */
export async function nodeEnvironment(major: number): Promise<NodeJS.ProcessEnv> {
  const env = userEnvironment();
  if (major === THIS_NODE) return env;
  const bin = dirname(await nodeBinary(major));
  return { ...env, PATH: `${bin}${delimiter}${env.PATH}`, npm_config_nodedir: dirname(bin) };
}

export async function nodeRedFolder({ node, nodeRed }: Stack): Promise<string> {
  if (nodeRed === 4) return join(ROOT, "node_modules", "node-red");
  return fromNpm("node-red", nodeRed, await nodeEnvironment(node));
}
