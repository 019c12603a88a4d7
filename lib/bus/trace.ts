import { formatFrame, type Frame } from "../protocol/frame";
import { decodeReply, type Arrival } from "./owed-replies";

export interface TraceEntry {
  direction: "tx" | "rx";
  /** As the manuals print frames; bytes that made no frame are in hex. */
  raw: string;
  device?: string;
  command?: string;
  value?: unknown;
  /** Set on a received frame that was not used as an answer. */
  ignored?: "echo" | "late" | "unreadable" | "unasked";
}

export function describeArrival(frame: Frame, arrival: Arrival | undefined): TraceEntry {
  const entry: TraceEntry = { direction: "rx", raw: formatFrame(frame) };
  if (!arrival) return { ...entry, ignored: "unasked" };
  const { debt, is } = arrival;
  entry.device = debt.station.name;
  entry.command = debt.transaction.exchange.command;
  if (is === "echo" || is === "unreadable") return { ...entry, ignored: is };
  if (debt.transaction.settled) entry.ignored = "late";
  try {
    if (is === "reply") entry.value = decodeReply(debt);
  } catch {
    // The request fails with the cause. The trace shows the frame.
  }
  return entry;
}
