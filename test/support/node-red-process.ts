import { spawn } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { name as PACKAGE_NAME } from "../../package.json";
import { DEFAULT_STACK, nodeBinary, nodeRedFolder, type Stack } from "./toolchains";
import { hasEnded, ROOT, stopProcess, temporaryFolder, until } from "./tools";

export interface NodeRedOptions {
  stack?: Stack;
  flows?: object[];
  /** Merged into settings.js, as JSON. */
  settings?: object;
  /** A folder in which the package is installed. By default a new one, linked to the checkout's build. */
  userDir?: string;
  /** More of the checkout's node_modules to load, such as the dashboard. */
  modules?: string[];
  env?: NodeJS.ProcessEnv;
  nodeArgs?: string[];
  startTimeoutMs?: number;
}

export interface NodeStatus {
  id: string;
  fill?: string;
  text?: string;
}

export type NodeRedProcess = Awaited<ReturnType<typeof startNodeRed>>;

/** Runs inside Node-RED: passes debug messages and statuses to the test, and ends with it. */
const REPORTER = `
const { events } = require("node:module").createRequire(process.argv[1])("@node-red/util");
const report = (message) => process.connected && process.send(message);
events.on("comms", ({ topic, data }) => topic === "debug" && data.level === undefined && report({ debug: data }));
events.on("node-status", ({ id, status }) => report({ status: { id, ...status } }));
events.on("flows:started", () => report({ started: true }));
process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
`;

function link(userDir: string, name: string, target: string): void {
  const path = join(userDir, "node_modules", name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, "junction");
}

function prepareUserDir(options: NodeRedOptions): string {
  const userDir = options.userDir ?? temporaryFolder("node-red");
  if (!options.userDir) link(userDir, PACKAGE_NAME, ROOT);
  for (const name of options.modules ?? []) link(userDir, name, join(ROOT, "node_modules", name));
  const settings = {
    uiHost: "127.0.0.1",
    uiPort: 0,
    flowFile: "flows.json",
    credentialSecret: false,
    debugMaxLength: 100_000,
    telemetry: { enabled: false, updateNotification: false },
    editorTheme: { tours: false, palette: { catalogues: [] } },
    ...options.settings,
  };
  writeFileSync(join(userDir, "settings.js"), `${REPORTER}\nmodule.exports = ${JSON.stringify(settings)};\n`);
  writeFileSync(join(userDir, "flows.json"), JSON.stringify(options.flows ?? []));
  return userDir;
}

function decodeDebug({ msg, format }: { msg: string; format: string }) {
  return /^(string|undefined|null|buffer)/.test(format) ? msg : JSON.parse(msg);
}

/** Starts a real Node-RED on a free loopback port, and resolves when its flows have started. */
export async function startNodeRed(options: NodeRedOptions = {}) {
  const stack = options.stack ?? DEFAULT_STACK;
  const userDir = prepareUserDir(options);
  const args = [...(options.nodeArgs ?? []), join(await nodeRedFolder(stack), "red.js"), "--userDir", userDir];
  const child = spawn(await nodeBinary(stack.node), args, {
    cwd: userDir,
    env: { ...process.env, ...options.env },
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });

  let log = "";
  let starts = 0;
  const debugged: { id: string; name?: string; msg: string; format: string }[] = [];
  const statuses: NodeStatus[] = [];
  for (const output of [child.stdout, child.stderr]) output?.setEncoding("utf8").on("data", (text) => (log += text));
  child.on("message", ({ debug, status, started }: Record<string, never>) => {
    if (debug) debugged.push(debug);
    if (status) statuses.push(status);
    if (started) starts += 1;
  });

  function waitFor<T>(what: string, check: () => T, timeoutMs?: number) {
    const checkWhileRunning = () => {
      const result = check();
      if (!result && hasEnded(child)) throw new Error(`Node-RED ended before ${what}:\n${log}`);
      return result;
    };
    return until(() => `${what}. Node-RED's log:\n${log}`, checkWhileRunning, timeoutMs);
  }

  const address = () => starts > 0 && /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0];
  const url = await waitFor("the flows to start", address, options.startTimeoutMs ?? 60_000).catch(async (error) => {
    await stopProcess(child);
    throw error;
  });

  async function post(path: string, body: object, headers = {}): Promise<void> {
    const response = await fetch(url + path, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`POST ${path} gave ${response.status}: ${text}`);
  }

  return {
    /** Without a slash at the end. */
    url,
    userDir,
    pid: child.pid as number,
    log: () => log,
    /** Every status that a node has set, oldest first. */
    statuses,
    status: (id: string) => statuses.findLast((status) => status.id === id),
    /** What the Debug node with this id or name has shown. Without one: what all have shown. */
    debug: (node?: string) =>
      debugged.filter(({ id, name }) => node === undefined || node === id || node === name).map(decodeDebug),
    waitFor,
    /** Resolves when the new flows have started. */
    async deploy(flows: object[], type: "full" | "flows" | "nodes" = "full"): Promise<void> {
      const before = starts;
      await post("/flows", flows, { "Node-RED-Deployment-Type": type });
      await waitFor("the deploy", () => starts > before, options.startTimeoutMs ?? 60_000);
    },
    /** Presses an Inject node's button. A `msg` replaces the node's own properties. */
    inject(id: string, msg?: object): Promise<void> {
      const props = Object.entries(msg ?? {}).map(([p, value]) => ({ p, v: JSON.stringify(value), vt: "json" }));
      return post(`/inject/${id}`, msg ? { __user_inject_props__: props } : {});
    },
    stop: () => stopProcess(child),
  };
}
