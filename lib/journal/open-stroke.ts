import type { ErrorCode } from "../errors";
import type { Action, Entry, Notes } from "./record";

export const OPEN_STROKE = "stroke ";

/**
 * The note of a stroke whose outcome is not proved yet. A pump has at most one.
 * Meanwhile all other notes say the worst, and only proof improves on that.
 */
export interface OpenStroke<Intent = unknown> {
  time: string;
  action: Action;
  /** The stroke, and the pump's state before it. */
  intent: Intent;
  ifFinished: Notes;
  ifNotStarted: Notes;
  /** A step of a transfer or run. */
  isStep?: true;
  /** Only for an intent that was not flushed: a power cut may have lost later strokes, so it holds for this boot alone. */
  boot?: string;
  /** Its probe's alarm may have been cleared, so that having none proves nothing. */
  isAlarmLost?: true;
  /** Set once nobody is watching the stroke any more: how it counts unless the pump proves more. */
  unsettledAs?: ErrorCode;
  /** Other strokes may have come after it unrecorded, so the position proves nothing. */
  isUnprovable?: true;
}

/** At start-up, marks the strokes that the last process left open. */
export function markInterrupted(notes: Map<string, unknown>, hasGap: boolean, boot: string): void {
  for (const [key, value] of notes) {
    if (!key.startsWith(OPEN_STROKE)) continue;
    const open = value as OpenStroke;
    open.unsettledAs ??= "OUTCOME_UNKNOWN";
    if (hasGap || (open.boot ?? boot) !== boot) open.isUnprovable = true;
  }
}

/** Interrupted strokes whose pumps have not answered since. They are part of the history meanwhile. */
export function unsettledEntries(openStrokes: Iterable<[string, OpenStroke]>): Entry[] {
  return [...openStrokes].flatMap(([, { time, action, unsettledAs }]) =>
    unsettledAs ? [{ time, ...action, outcome: unsettledAs }] : [],
  );
}
