import { type ChildProcess, spawn } from "node:child_process";
import { stopProcess } from "./system";
import { nodeBinary } from "./toolchains";

/** A script to run on Node. */
export interface Launch {
  /** The major version of Node. */
  node: number;
  nodeArgs: string[];
  script: string;
  /** Paths are marked, because Windows spells them differently. */
  args: (string | { path: string })[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Gets what the script passes to `process.send`. */
  onMessage: (message: unknown) => void;
}

export interface Launched {
  child: ChildProcess;
  /** All that the script has printed. */
  log: () => string;
  /** Asks the script to end, and waits until it has. */
  stop: () => Promise<void>;
}

export type Launcher = (launch: Launch) => Promise<Launched>;

/** Runs the script on Node for this system. */
export async function launchNode({ node, nodeArgs, script, args, cwd, env, onMessage }: Launch): Promise<Launched> {
  const words = [...nodeArgs, script, ...args.map((arg) => (typeof arg === "string" ? arg : arg.path))];
  const child = spawn(await nodeBinary(node), words, { cwd, env, stdio: ["ignore", "pipe", "pipe", "ipc"] });
  let log = "";
  for (const output of [child.stdout, child.stderr])
    output?.setEncoding("utf8").on("data", (text: string) => (log += text));
  child.on("message", onMessage);
  return { child, log: () => log, stop: () => stopProcess(child) };
}
