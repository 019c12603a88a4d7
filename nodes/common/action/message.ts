import type { NodeMessageInFlow } from "node-red";

/** A message, with the properties that our nodes read or set. */
export interface Message extends NodeMessageInFlow {
  lh?: Record<string, unknown>;
  lhReservation?: unknown;
  [property: string]: unknown;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
