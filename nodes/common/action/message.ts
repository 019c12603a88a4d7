import type { NodeMessageInFlow } from "node-red";
import type { Details } from "../../../lib/details";

/** A message, with the properties that our nodes read or set. A flow may have put anything in them. */
export interface Message extends NodeMessageInFlow {
  lh?: Details;
  lhReservation?: unknown;
  lhExpires?: unknown;
  [property: string]: unknown;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
