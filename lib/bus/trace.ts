import { formatFrame, type Frame } from "../protocol/frame";
import { decodeReply, type Arrival } from "./pending-replies";

/** One frame on the wire, as the trace node shows it. */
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
  const { pending, is } = arrival;
  entry.device = pending.transaction.station.name;
  entry.command = pending.transaction.exchange.command;
  if (is === "echo" || is === "unreadable") return { ...entry, ignored: is };
  if (pending.transaction.settled) entry.ignored = "late";
  try {
    if (is === "reply") entry.value = decodeReply(pending);
  } catch {
    // The request fails with the cause. The trace shows the frame.
  }
  return entry;
}
