import type { Job } from "../../devices/base/job";
import { emptiesPump, type Stroke } from "../../devices/pump/stroke";
import type { StrokeEnd } from "../../devices/pump/stroke-hooks";
import { LhError, mayHaveMoved } from "../../errors";
import type { Journal } from "../../journal/journal";
import type { Notes } from "../../journal/record";
import type { Disturbance, PumpKeys } from "./pump-keys";

/** What a stroke does to the journal's notes in each of its three cases. All are written with its intent. */
export interface Consequences {
  whileUnknown: Notes;
  ifFinished: Notes;
  ifNotStarted: Notes;
  /** A run's stroke is not sent unless its intent is on the disk, and counts only if its probe watched it. */
  partOf?: "transfer" | "run";
}

export type StrokeCase = "whileUnknown" | "ifFinished" | "ifNotStarted";

/** Which case a stroke's end proves. */
export function caseOf({ error, unwatched }: StrokeEnd, partOf: Consequences["partOf"]): StrokeCase {
  if (error === undefined) return unwatched && partOf === "run" ? "whileUnknown" : "ifFinished";
  return error instanceof LhError && !mayHaveMoved(error) ? "ifNotStarted" : "whileUnknown";
}

/** A stroke that stands alone decides its `commandId`. */
export function consequencesForId({ idClaim, asked }: Job, { value }: Stroke): Consequences {
  const volume = asked ?? (typeof value === "object" ? value.volume : value);
  return {
    whileUnknown: idClaim?.notesFor({ outcome: "OUTCOME_UNKNOWN" }) ?? {},
    ifFinished: idClaim?.notesFor({ outcome: "ok", payload: typeof volume === "number" ? volume : undefined }) ?? {},
    ifNotStarted: idClaim?.notesFor() ?? {},
  };
}

/** Adds what any stroke does to unfinished work: it may clear what a transfer left, and it disturbs a run. */
export function addEffectsOnWork(to: Consequences, stroke: Stroke, journal: Journal, keys: PumpKeys): void {
  const emptied = emptiesPump(stroke);
  if (emptied && journal.get(keys.leftover)) to.ifFinished[keys.leftover] = null;
  if (to.partOf === "run" || !journal.get(keys.run)) return;
  const wasEmptied = journal.get<Disturbance>(keys.disturbed)?.wasEmptied ?? false;
  to.whileUnknown[keys.disturbed] = { emptied: false, wasEmptied } satisfies Disturbance;
  to.ifFinished[keys.disturbed] = { emptied, wasEmptied: wasEmptied || emptied } satisfies Disturbance;
  to.ifNotStarted[keys.disturbed] = journal.get(keys.disturbed) ?? null;
}
