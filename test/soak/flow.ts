import { setTimeout as delay } from "node:timers/promises";
import { describeStroke, type Message, type Order, type PumpLog } from "../faults/judge";
import { speedsFor, type PumpClient } from "../faults/workload";
import type { AgentLink } from "./agent-link";

export const TIMEOUT_MS = 100;
/** Lets a cancelled stroke's request arrive before its like is asked for again. */
const AFTER_FAILURE_MS = 100;

export interface FlowNode {
  id: string;
  type: string;
  [property: string]: unknown;
}

const nodeId = (...parts: unknown[]): string => parts.filter(Boolean).join("-");

function pumpNodes(address: number, capacity: number): FlowNode[] {
  const device = `pump-${address}`;
  const node = (name: string, type: string, properties = {}) => ({ id: nodeId(device, name), type, ...properties });
  const doses = [undefined, ...speedsFor(capacity)].flatMap((speed) => [
    ...[1, 2, 3].map((cycles) => node(nodeId("mix", speed, cycles), "lh-mix", { speed, cycles })),
    ...["aspirate", "dispense"].flatMap((name) =>
      [undefined, "probe"].map((probe) => node(nodeId(name, speed, probe), `lh-${name}`, { speed, probe })),
    ),
  ]);
  const actions = [
    ...doses,
    node("home", "lh-home"),
    node("home-if-needed", "lh-home", { onlyIfNeeded: true }),
    ...["leading", "trailing"].map((which) => node(`${which}-air-gap`, "lh-air-gap", { which })),
    ...["take", "release"].map((action) => node(action, "lh-reserve", { action, timeout: 5 })),
    node("read", "lh-read-volume"),
    node("stop", "lh-stop"),
    node("halt", "lh-stop", { halt: true }),
  ];
  return [
    { id: device, type: "lh-device", name: `pump ${address}`, model: `ESM${capacity}UL`, address, serialBus: "bus" },
    ...actions.map((action) => ({ ...action, device })),
  ];
}

/** A node for each kind of stroke on each pump, with a watch and a trace running beside them. */
export function soakFlow(path: string, capacities: number[]): FlowNode[] {
  const probe = { name: "needle", model: "SKtemp", address: capacities.length + 1, serialBus: "bus" };
  const nodes: FlowNode[] = [
    { id: "bus", type: "lh-serial-bus", link: "serial", path, timeout: TIMEOUT_MS },
    { id: "probe", type: "lh-device", ...probe },
    ...capacities.flatMap((capacity, index) => pumpNodes(index + 1, capacity)),
    { id: "watch", type: "lh-watch", device: "probe", command: "get-pressure", interval: 250 },
    { id: "trace", type: "lh-trace", serialBus: "bus" },
    { id: "catch", type: "catch" },
  ];
  const isConfig = ({ type }: FlowNode): boolean => type === "lh-device" || type === "lh-serial-bus";
  // Node-RED drops what an unwired node sends before any hook sees it.
  const placed = { z: "tab", x: 0, y: 0, wires: [["end"]] };
  return [
    { id: "tab", type: "tab" },
    { ...placed, id: "end", type: "change", rules: [], wires: [] },
    ...nodes.map((node) => (isConfig(node) ? node : { ...placed, ...node, ...(node.id === "catch" && { wires: [] }) })),
  ];
}

/** Sends each order to the node of the flow that carries it out. */
export function flowClient(agent: AgentLink, address: number, capacity: number, log: PumpLog): PumpClient {
  const send = (name: string, msg?: object) => agent.send(nodeId("pump", address, name), msg);
  const open = new Map<string, Promise<unknown>>();

  async function stroke(order: Order) {
    const { stroke, speed, probe, onlyIfNotHomed, reservation } = order;
    const { volume, cycles } = stroke.name === "mix" ? stroke.value : { volume: stroke.value, cycles: 0 };
    const to = nodeId("pump", address, stroke.name, speed, cycles, probe && "probe", onlyIfNotHomed && "if-needed");
    const message = { ...order, outcomes: [] } as Message;
    log.messages.push(message);
    const outcome = await agent.send(to, { payload: volume, lhReservation: reservation }, message);
    if (outcome.code !== "ok") await delay(AFTER_FAILURE_MS);
    return outcome;
  }

  return {
    capacity,
    // Two processes' times cannot tell equal strokes apart, so those take turns.
    send(order) {
      const key = describeStroke(order.stroke);
      const outcome = open.get(key)?.then(() => stroke(order)) ?? stroke(order);
      open.set(key, outcome);
      return outcome.finally(() => open.get(key) === outcome && open.delete(key));
    },
    reserve: async () => (await send("take")).reservation,
    release: (lhReservation) => send("release", { lhReservation }),
    read: () => send("read"),
  };
}
