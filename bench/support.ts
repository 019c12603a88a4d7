import { createRequire } from "node:module";

// The system tests' helpers. test/ is not type-checked, so they are loaded past the compiler and described here.

export interface Stack {
  node: number;
  nodeRed: 4 | 5;
}

export interface NodeRedProcess {
  url: string;
  log(): string;
  stop(): Promise<void>;
}

interface Support {
  ROOT: string;
  PYTHON: string;
  run: (program: string, args: string[], options: { cwd: string; env: NodeJS.ProcessEnv }) => Promise<string>;
  temporaryFolder: (name: string) => string;
  nodeEnvironment: (major: number) => Promise<NodeJS.ProcessEnv>;
  startNodeRed: (options: {
    stack: Stack;
    flows: object[];
    settings: object;
    userDir?: string;
    nodeArgs: string[];
  }) => Promise<NodeRedProcess>;
}

const load = createRequire(__filename);
const modules = ["tools", "toolchains", "node-red-process"].map((name) => load(`../test/support/${name}`) as object);

export const { ROOT, PYTHON, run, temporaryFolder, nodeEnvironment, startNodeRed } = Object.assign(
  {},
  ...modules,
) as Support;
