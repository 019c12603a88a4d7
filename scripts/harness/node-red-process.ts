import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { name as PACKAGE_NAME } from "../../package.json";
import { ROOT } from "../root";
import { type Launcher, launchNode } from "./launch";
import { hasEnded, killProcess, type Maybe, temporaryFolder, until } from "./system";
import { DEFAULT_STACK, nodeRedFolder, type Stack } from "./toolchains";

export interface NodeRedOptions {
  stack?: Stack;
  flows?: object[];
  /** Merged into settings.js, as JSON. Without a `contextStorage` here, context is in memory, as by default. */
  settings?: object;
  /** A folder in which the package is installed. By default a new one, linked to the checkout's build. */
  userDir?: string;
  /** More of the checkout's node_modules to load, such as the dashboard. */
  modules?: string[];
  env?: NodeJS.ProcessEnv;
  nodeArgs?: string[];
  startTimeoutMs?: number;
  /** What runs Node-RED. By default Node for this system; `launchWindowsNode` is Node for Windows. */
  launch?: Launcher;
}

export interface NodeStatus {
  id: string;
  fill?: string;
  text?: string;
}

interface DebugMessage {
  id: string;
  name?: string;
  msg: string;
  format: string;
}

export interface NodeRedProcess {
  /** Without a slash at the end. */
  url: string;
  userDir: string;
  pid: number;
  log: () => string;
  /** Every status that a node has set, oldest first. */
  statuses: NodeStatus[];
  status: (id: string) => NodeStatus | undefined;
  /** What the Debug node with this id or name has shown. Without one: what all have shown. */
  debug: (node?: string) => unknown[];
  waitFor: <T>(what: string, check: () => Maybe<T>, timeoutMs?: number) => Promise<T>;
  /** Resolves when the new flows have started. */
  deploy: (flows: object[], type?: "full" | "flows" | "nodes") => Promise<void>;
  /** Presses an Inject node's button. A `msg` replaces the node's own properties. */
  inject: (id: string, msg?: object) => Promise<void>;
  stop: () => Promise<void>;
  /** Ends the process at once, as a crash does: no node's close handler runs. */
  kill: () => Promise<void>;
  /** Stops this one if it still runs, and starts another on the same user folder, with the flows last deployed. */
  restart: () => Promise<NodeRedProcess>;
}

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

function decodeDebug({ msg, format }: DebugMessage): unknown {
  return /^(string|undefined|null|buffer)/.test(format) ? msg : JSON.parse(msg);
}

/** Starts a real Node-RED on a free loopback port, and resolves when its flows have started. */
export function startNodeRed(options: NodeRedOptions = {}): Promise<NodeRedProcess> {
  return startIn(prepareUserDir(options), options);
}

async function startIn(userDir: string, options: NodeRedOptions): Promise<NodeRedProcess> {
  const stack = options.stack ?? DEFAULT_STACK;
  let starts = 0;
  const debugged: DebugMessage[] = [];
  const statuses: NodeStatus[] = [];
  const { child, log, stop } = await (options.launch ?? launchNode)({
    node: stack.node,
    nodeArgs: options.nodeArgs ?? [],
    script: join(await nodeRedFolder(stack), "red.js"),
    args: ["--userDir", { path: userDir }],
    cwd: userDir,
    env: { ...process.env, ...options.env },
    onMessage(message) {
      const { debug, status, started } = message as { debug?: DebugMessage; status?: NodeStatus; started?: true };
      if (debug) debugged.push(debug);
      if (status) statuses.push(status);
      if (started) starts += 1;
    },
  });

  function waitFor<T>(what: string, check: () => Maybe<T>, timeoutMs?: number): Promise<T> {
    const checkWhileRunning = (): Maybe<T> => {
      const result = check();
      if (!result && hasEnded(child)) throw new Error(`Node-RED ended before ${what}:\n${log()}`);
      return result;
    };
    return until(() => `${what}. Node-RED's log:\n${log()}`, checkWhileRunning, timeoutMs);
  }

  const address = (): Maybe<string> => starts > 0 && /http:\/\/127\.0\.0\.1:\d+/.exec(log())?.[0];
  const url = await waitFor("the flows to start", address, options.startTimeoutMs ?? 60_000).catch(async (error) => {
    await stop();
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
    url,
    userDir,
    pid: child.pid as number,
    log,
    statuses,
    status: (id) => statuses.findLast((status) => status.id === id),
    debug: (node) =>
      debugged.filter(({ id, name }) => node === undefined || node === id || node === name).map(decodeDebug),
    waitFor,
    async deploy(flows, type = "full") {
      const before = starts;
      await post("/flows", flows, { "Node-RED-Deployment-Type": type });
      await waitFor("the deploy", () => starts > before, options.startTimeoutMs ?? 60_000);
    },
    inject(id, msg) {
      const props = Object.entries(msg ?? {}).map(([p, value]) => ({ p, v: JSON.stringify(value), vt: "json" }));
      return post(`/inject/${id}`, msg ? { __user_inject_props__: props } : {});
    },
    stop,
    kill: () => killProcess(child),
    async restart() {
      await stop();
      return startIn(userDir, options);
    },
  };
}
