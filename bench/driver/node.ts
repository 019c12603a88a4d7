// Runs inside Node-RED: the node that drives a flow, and the routes through which the benchmark controls it.
import { Session } from "node:inspector/promises";
import type { Profiler } from "node:inspector";
import { monitorEventLoopDelay } from "node:perf_hooks";
import type { Node, NodeAPI, NodeDef } from "node-red";
import { messageOf } from "../../lib/errors";
import type { DeviceNode } from "../../nodes/common/config/device-directory";
import { JournalMeter, type JournalCost } from "./journal-meter";
import { cpuMs, Loop, type Message, type Plan, type Result } from "./loop";

const SAMPLING_INTERVAL_US = 250;
const drivers = new Map<string, (plan: Plan) => Promise<Result>>();
const inspector = new Session();

export interface Routes {
  drive(order: { driver: string; plan: Plan }): Promise<Result>;
  versions(): Promise<string>;
  usage(): { cpuMs: number; atMs: number };
  heapBytes(): number;
  residentBytes(): { now: number; peak: number };
  /** From the start of the process until its flows had started. */
  startUpMs(): number;
  watchStalls(): void;
  /** The longest that a timer of 1 ms took since `watchStalls`. */
  longestStallMs(): number;
  meterJournal(order: { device: string; isOn: boolean }): void;
  /** Since the last call. */
  journalCost(): JournalCost;
  startProfile(): Promise<void>;
  stopProfile(): Promise<Profiler.Profile>;
}

function routesOf(RED: NodeAPI): Routes {
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  let meter: JournalMeter | undefined;
  let startUpMs = NaN;
  RED.events.once("flows:started", () => (startUpMs = performance.now()));
  return {
    startUpMs: () => startUpMs,
    residentBytes: () => ({ now: process.memoryUsage.rss(), peak: 1024 * process.resourceUsage().maxRSS }),
    watchStalls() {
      stalls.reset();
      stalls.enable();
    },
    longestStallMs() {
      stalls.disable();
      return stalls.max / 1e6;
    },
    meterJournal({ device, isOn }) {
      const log = (RED.nodes.getNode(device) as DeviceNode).current().get().dosing?.log;
      if (!log) throw new Error(`${device} is not a pump.`);
      (meter ??= new JournalMeter(log)).isOn = isOn;
    },
    journalCost() {
      if (!meter) throw new Error("The journal is not being metered.");
      return meter.take();
    },
    drive({ driver, plan }) {
      const drive = drivers.get(driver);
      if (!drive) throw new Error(`The flow has no driver "${driver}".`);
      return drive(plan);
    },
    versions: async () => `Node-RED ${await RED.version()} on Node ${process.versions.node}`,
    usage: () => ({ cpuMs: cpuMs(), atMs: performance.now() }),
    heapBytes() {
      if (!gc) throw new Error("Node-RED must run with --expose-gc.");
      gc();
      return process.memoryUsage().heapUsed;
    },
    async startProfile() {
      inspector.connect();
      await inspector.post("Profiler.enable");
      await inspector.post("Profiler.setSamplingInterval", { interval: SAMPLING_INTERVAL_US });
      await inspector.post("Profiler.start");
    },
    stopProfile: async () => (await inspector.post("Profiler.stop")).profile,
  };
}

/** The test harness copies every status to its parent, which would tax a contender for each status that it sets. */
function stopForwardingStatuses(): void {
  const send = process.send?.bind(process);
  if (send) process.send = (message: object) => "status" in message || send(message);
}

export default function register(RED: NodeAPI): void {
  stopForwardingStatuses();

  RED.nodes.registerType("bench-driver", function (this: Node, config: NodeDef) {
    RED.nodes.createNode(this, config);
    let loop: Loop | undefined;
    const send = (port: number, message: Message): void => this.send([...Array<null>(port).fill(null), message]);
    this.on("input", (message) => loop?.receive(message));
    drivers.set(
      this.id,
      (plan) =>
        new Promise((resolve, reject) => {
          loop = new Loop(plan, send, (outcome) => (outcome instanceof Error ? reject(outcome) : resolve(outcome)));
          loop.start();
        }),
    );
  });

  for (const [name, route] of Object.entries<(body: never) => unknown>({ ...routesOf(RED) })) {
    RED.httpAdmin.post(`/bench/${name}`, (request, response) => {
      Promise.resolve(request.body as never)
        .then<unknown>(route)
        .then(
          (value) => response.json({ value }),
          (error) => response.status(500).send(messageOf(error)),
        );
    });
  }
}
