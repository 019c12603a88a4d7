import type { Probe } from "../../devices/probe/probe";
import { strokeOptions } from "../../devices/pump/attempts";
import { isUntouched } from "../../devices/pump/recovery";
import { emptiesPump, isHomed } from "../../devices/pump/stroke";
import type { Settle, StrokeIntent } from "../../devices/pump/stroke-hooks";
import type { OpenStroke } from "../../journal/open-stroke";
import type { Entry, Notes } from "../../journal/record";

/** What an interrupted stroke turned out to be, and the notes that follow. */
export interface Finding extends Pick<Entry, "outcome" | "held" | "settled"> {
  notes?: Notes;
}

export const unproved = ({ unsettledAs = "OUTCOME_UNKNOWN" }: OpenStroke): Finding => ({ outcome: unsettledAs });

/** Works out how an interrupted stroke ended, from the pump's position and the probe's alarm. It moves nothing. */
export async function findOutcome(
  open: OpenStroke<StrokeIntent>,
  askPump: Settle,
  findProbe: (name: string) => Probe | undefined,
  signal: AbortSignal,
): Promise<Finding> {
  if (open.isUnprovable) return unproved(open);
  const { stroke, before } = open.intent;
  const { is, after } = await askPump(open.intent);
  const { held } = after;
  const unknown = { ...unproved(open), held };
  // Emptying an empty pump leaves no trace, so it is not disproved either.
  if (is === "not-started" && emptiesPump(stroke)) return { ...unknown, notes: open.ifNotStarted };
  if (is === "not-started") return { outcome: "CANCELLED", held, settled: true, notes: open.ifNotStarted };
  if (is === "unknown") {
    const mayMixAgain = open.isStep && stroke.name === "mix" && isHomed(after) && isUntouched(before, after);
    return mayMixAgain && after.status !== "collision" ? { ...unknown, notes: open.ifNotStarted } : unknown;
  }
  if (open.action.probe !== undefined) {
    const probe = findProbe(open.action.probe);
    const evidence = await probe?.readClogEvidence(strokeOptions(probe.bus, signal));
    if (evidence === undefined || evidence === "unwatched") return unknown;
    if (evidence !== "ok") return { outcome: "CLOG", held, settled: true };
    if (open.isAlarmLost) return unknown;
  }
  return { outcome: "ok", held, settled: true, notes: open.ifFinished };
}
