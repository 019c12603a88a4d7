import type { EventEmitter } from "node:events";
import type { NodeAPI } from "node-red";
import { PortClaims } from "../../../lib/bus/port-claims";
import { LinkResources } from "../../../lib/links/resources";
import { HandOffs } from "../../../lib/operations/transfers/hand-offs";
import { languageOf, render, type Language, type Text } from "../../../lib/phrase";
import type { OpenBus } from "./bus-config";
import { ConfigNodes } from "./config-nodes";
import { DeviceDirectory } from "./device-directory";
import { Lifecycle } from "./lifecycle";
import { dataDirOf, Storage } from "./storage";

/** The one owner of all that outlives a deploy. Each node is handed it when it starts. */
export class RuntimeState {
  readonly lifecycle: Lifecycle;
  readonly configNodes = new ConfigNodes();
  readonly ports = new PortClaims();
  readonly linkResources = new LinkResources();
  readonly buses = new Set<OpenBus>();
  /** The bus nodes that leave their port, for a moment, to a search at other baud rates. */
  readonly lentBuses = new Set<string>();
  readonly devices = new DeviceDirectory();
  readonly handOffs = new HandOffs();
  private opened?: Storage;

  constructor(public RED: NodeAPI) {
    this.lifecycle = new Lifecycle(RED.events);
    // The first listener, so that every node then finds the ports and devices settled.
    this.lifecycle.started.add(() => {
      this.configNodes.forgetClosedUsers();
      for (const { bus } of this.buses) bus.reconsiderPort();
      this.devices.refresh();
    });
  }

  /** The language of errors and warnings: `lang` in settings.js. */
  get language(): Language {
    return languageOf((this.RED.settings as { lang?: unknown }).lang);
  }

  /** True for a bus that no running node needs, while one in use has its port. */
  hasYieldedPort({ bus }: OpenBus): boolean {
    if (!bus.hasYielded) return false;
    const port = bus.connector.identity();
    const rivals = [...this.buses].filter((other) => other.bus !== bus && other.connector.identity() === port);
    // Without a rival of the same name, the port is held under another, as `localhost` is for `127.0.0.1`.
    return rivals.length === 0 || rivals.some(({ nodeId }) => this.configNodes.isInUse(nodeId));
  }

  /** What is kept on the disk. It is opened when first needed, so that a Node-RED without our nodes gets no folder. */
  get storage(): Storage {
    const { RED } = this;
    const dataDir = dataDirOf(RED);
    if (this.opened && this.opened.dataDir === dataDir) return this.opened;
    void this.opened?.close();
    const warn = (problem: Text): void => RED.log.warn(`[liquid-handling] ${render(problem, this.language)}`);
    return (this.opened = new Storage(RED, dataDir, warn));
  }
}

/** Node-RED gives each node module a `RED` of its own, but the same `RED.events`. */
const states = new WeakMap<EventEmitter, RuntimeState>();

/** The state of this Node-RED. */
export function runtimeState(RED: NodeAPI): RuntimeState {
  const state = states.get(RED.events) ?? new RuntimeState(RED);
  states.set(RED.events, state);
  // A Node-RED that is started again inside one process keeps its events, but may have other settings.
  state.RED = RED;
  return state;
}
