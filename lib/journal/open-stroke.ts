import type { Journal } from "./journal";
import type { Action, Entry, Notes } from "./record";

export const OPEN_STROKE = "stroke ";

/** How a stroke changes the notes. While its outcome is unknown they say the worst, and only proof improves on that. */
export interface Consequences {
  whileUnknown: Notes;
  ifFinished: Notes;
  ifNotStarted: Notes;
  /** The stroke is not sent unless its intent is on the disk, as in a run. */
  needsDisk?: boolean;
  /** Part of longer work: it is also settled after a stop or a lost link, and a mix that left no trace is made again. */
  isStep?: boolean;
}

/** The note of a stroke whose outcome is not proved yet. A pump has at most one. */
export interface OpenStroke<Intent = unknown> extends Omit<Consequences, "whileUnknown" | "needsDisk"> {
  time: string;
  action: Action;
  /** The stroke, and the pump's state before it. */
  intent: Intent;
  /** The probe board that watched it. */
  probe?: string;
  /** Only for an intent that was not flushed: a power cut may have lost later strokes, so it holds for this boot alone. */
  boot?: string;
  /** The flow was told of its failure, and the history has that entry. */
  isRecorded?: true;
  /** Set at start-up, on what an earlier process left. */
  isInterrupted?: true;
  /** Other strokes may have come after it unrecorded, so the position proves nothing. */
  isUnprovable?: true;
}

/** At start-up, marks the strokes that the last process left open. */
export function markInterrupted(journal: Journal): void {
  for (const [key, open] of [...journal.withPrefix<OpenStroke>(OPEN_STROKE)]) {
    const isUnprovable = journal.hasGap || (open.boot !== undefined && open.boot !== journal.disk.boot);
    journal.changeUnrecorded({ [key]: { ...open, isInterrupted: true, ...(isUnprovable && { isUnprovable }) } });
  }
}

/** Interrupted strokes whose pumps have not answered since. They are part of the history meanwhile. */
export function interruptedEntries(journal: Journal): Entry[] {
  return [...journal.withPrefix<OpenStroke>(OPEN_STROKE)]
    .filter(([, open]) => open.isInterrupted && !open.isRecorded)
    .map(([, { time, action }]) => ({ time, ...action, outcome: "OUTCOME_UNKNOWN" }));
}
