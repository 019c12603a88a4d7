import type { Capability } from "../../../lib/devices/base/model";
import type { Schema } from "../../../lib/protocol/schema";

/**
 * What the editor and the admin routes say to each other. Failures answer `{code, message}` with status 400. Texts are
 * in the language of the query parameter `lang`, and by default in English.
 */
export const ROUTES = {
  /** GET, read permission: `PortInfo[]`. */
  ports: "liquid-handling/ports",
  /** GET, read permission: `ModelInfo[]`. */
  models: "liquid-handling/models",
  /** POST, write permission: `ScanRequest` gives `FoundDevice[]`. */
  scan: "liquid-handling/scan",
  /** POST, write permission: `TestRequest` gives `TestResult`. */
  test: "liquid-handling/test",
  /** POST, read permission: `ReadRequest` gives `Reading`. */
  read: "liquid-handling/read",
} as const;

export interface PortInfo {
  path: string;
  description?: string;
}

export const BUS_TYPES = ["lh-serial-bus", "lh-can-bus"] as const;
export type BusType = (typeof BUS_TYPES)[number];

export interface CommandInfo {
  name: string;
  summary: string;
  kind: "read" | "write" | "stroke";
  buses: BusType[];
  takesChannel: boolean;
  value?: Schema;
  result?: Schema;
}

export interface ModelInfo {
  model: string;
  /** What a scan calls it. */
  kind: string;
  /** The kind's name for people. */
  title: string;
  capabilities: readonly Capability[];
  /** The device type in its CAN ids; only for a model that speaks CAN. */
  canType?: number;
  /** µL; pumps only. */
  capacity?: number;
  /** The default `maxTemp`; heaters only. */
  maxTemp?: number;
  /** The highest address on each bus type that the model has. */
  maxAddress: Partial<Record<BusType, number>>;
  commands: CommandInfo[];
}

/** A bus node's properties as they stand in the editor, deployed or not. */
export interface BusDraft extends Record<string, unknown> {
  type: BusType;
  id?: string;
}

export interface DeviceDraft {
  model: string;
  address: number | string;
}

export interface ScanRequest {
  bus: BusDraft;
  from?: number | string;
  to?: number | string;
  /** What a simulated bus plays. */
  devices?: DeviceDraft[];
}

export interface FoundDevice {
  address: number;
  /** A model's kind, or `other`. */
  kind: string;
  /** The model that the device's answers suggest. */
  model?: string;
}

/** Without a device, only the link is opened. */
export interface TestRequest {
  bus: BusDraft;
  device?: DeviceDraft;
}

export interface TestResult {
  /** The port that was opened. */
  link: string;
  /** The read that the device answered. Its value is the device's own text: show it as text. */
  reading?: { command: string; value: unknown };
}

export interface ReadRequest {
  /** The id of a deployed device node. */
  device: string;
  /** A command that only reads. */
  command: string;
  /** For a read that takes one, such as the number of a calibration table. */
  value?: unknown;
  channel?: unknown;
}

export interface Reading {
  value: unknown;
  unit?: string;
}
