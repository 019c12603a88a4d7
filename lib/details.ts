import type { ErrorCode } from "./errors";

/** How the first delivery of a `commandId` ended. */
export interface FirstDelivery {
  outcome: "running" | "ok" | ErrorCode;
  time: string;
  payload?: unknown;
  /** Of a transfer that failed: the µL that provably arrived. */
  delivered?: number;
}

/** The number that one of our nodes put in the payload, and what it was. */
export interface ResultMark {
  command: unknown;
  value: number;
  unit?: string;
}

/** A bad row of a user's file. */
export interface Problem {
  line: number;
  message: string;
}

interface TablePoint {
  volume: number;
  correction: number;
}

/** `msg.lh`: what is known of one message's work, on success and on failure. Volumes are µL. */
export interface Details {
  // Every outcome
  device?: string;
  command?: string;
  channel?: number;
  durationMs?: number;
  /** ISO 8601. */
  time?: string;
  simulated?: true;
  unit?: string;
  result?: ResultMark;
  warning?: string;
  /** On every failure. */
  mayHaveMoved?: boolean;
  /** On `DUPLICATE`. */
  first?: FirstDelivery;
  /** On `INCOMPLETE`, the code that ended the work. From a watch, why the device is offline. */
  cause?: string;
  /** True for a home that was not needed. From a restore, the settings that it left alone. */
  skipped?: true | string[];

  // Strokes
  heldBefore?: number;
  held?: number;
  free?: number;
  status?: string;
  commanded?: number;
  resends?: number;
  alarm?: string;
  curve?: { ms: number[]; pressure: number[] };
  profile?: string;

  // Transfers and worklists
  delivered?: number;
  runId?: string;
  report?: unknown;
  problems?: Problem[];

  // Curve checks
  learned?: number;
  verdict?: string;
  departure?: { ms: number; size: number };
  band?: { ms: number[]; low: number[]; high: number[] };

  // Heaters and the level sensor
  measured?: number;
  cycle?: number;
  step?: number;
  level?: string;
  capacitance?: number;

  // Calibration
  table?: number;
  direction?: string;
  z?: number;
  points?: TablePoint[];
  previous?: TablePoint[];

  // Restore, stop and the simulator
  mended?: string[];
  unconfirmed?: string[];
  event?: string;
}
