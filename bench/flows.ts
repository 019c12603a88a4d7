import { HOST } from "../demo/listen";
import type { DeviceSetup, Ports } from "./devices/device-process";

export interface FlowNode {
  type: string;
  /** The wires of its outputs after the first. */
  laterWires?: string[][];
  [property: string]: unknown;
}

const TAB = "bench";
export const DRIVER = "driver";
export const DEFAULT_BAUD_RATE = 115200;

export const tab = { id: TAB, type: "tab" };

export const onTab = (node: object): object => ({ ...node, z: TAB, x: 0, y: 0 });

/** Each output of the driver feeds one row of nodes. The row's end, and whatever it fails with, go back to the driver. */
export function driven(rows: FlowNode[][], driver = DRIVER): object[] {
  const idOf = (row: number, step: number): string => `${driver}-${row}-${step}`;
  const nodes = rows.flatMap((steps, row) =>
    steps.map(({ laterWires = [], ...node }, step) => ({
      ...node,
      id: idOf(row, step),
      wires: [[step + 1 < steps.length ? idOf(row, step + 1) : driver], ...laterWires],
    })),
  );
  return [
    { id: driver, type: "bench-driver", wires: rows.map((_, row) => [idOf(row, 0)]) },
    { id: `${driver}-catch`, type: "catch", scope: nodes.map(({ id }) => id), wires: [[driver]] },
    ...nodes,
  ].map(onTab);
}

/** Not the name itself: Node-RED takes a property that equals a config node's id for a reference to it. */
export const deviceId = (name: string): string => `device-${name}`;

/** Our buses and devices, with every setting at its default. */
export function configNodes(
  { devices, baudRate = DEFAULT_BAUD_RATE }: DeviceSetup,
  { path, canPort }: Ports,
): object[] {
  const buses = {
    serial: { id: "serial-bus", type: "lh-serial-bus", link: "serial", path, baudRate },
    can: { id: "can-bus", type: "lh-can-bus", link: "tcp", host: HOST, port: canPort },
  };
  return [
    ...new Set(devices.map(({ bus = "serial" }) => buses[bus])),
    ...devices.map(({ bus = "serial", ...device }) => ({
      ...device,
      id: deviceId(device.name),
      type: "lh-device",
      [`${bus}Bus`]: buses[bus].id,
    })),
  ];
}
