import type { ErrorCode } from "../../errors";
import type { Phrase } from "../../phrase";
import type { Acknowledgement } from "./fields";
import { outcomeTexts } from "./outcome-texts";
import { isHomed, type IdleState } from "./stroke";
import type { StrokeIntent } from "./stroke-hooks";
import { looksEmpty, STILL_UL } from "./travel";

/** What is known of one sending of a stroke. docs/exactly-once.md has the diagram and the assumptions. */
export type State =
  { is: "unconfirmed" | "accepted"; overdue: boolean } | { is: "declined" | "moving" | "contradicted" } | StrokeVerdict;

/** `ended` is a stroke that has come to rest with no fault in the status. Its travel is still to be checked. */
export type StrokeVerdict =
  { is: "ended" | "not-started" | "refused" } | { is: "failed"; code: ErrorCode; why: Phrase };

export type Event =
  | { is: "acknowledged"; with: Acknowledgement }
  | { is: "motion" }
  /** No late acknowledgement can come any more, or an accepted stroke has had its time to start. */
  | { is: "overdue"; in: "unconfirmed" | "accepted" }
  | { is: "at-rest"; after: IdleState; sameConnection: boolean };

export interface Plan extends StrokeIntent {
  capacity: number;
}

export const SENT: State = { is: "unconfirmed", overdue: false };

const ENDED: StrokeVerdict = { is: "ended" };
const NOT_STARTED: StrokeVerdict = { is: "not-started" };
const REFUSED: StrokeVerdict = { is: "refused" };
const failed = (code: ErrorCode, why: Phrase): StrokeVerdict => ({ is: "failed", code, why });
const unknown = (why: Phrase): StrokeVerdict => failed("OUTCOME_UNKNOWN", why);

export function isVerdict(state: State): state is StrokeVerdict {
  return ["ended", "not-started", "refused", "failed"].includes(state.is);
}

/** A stroke that empties the pump leaves no trace in an empty one. It is safe to repeat, but cannot be disproved. */
export function mayRunUnseen({ stroke, before, capacity }: Plan): boolean {
  return stroke.name === "home" || (stroke.value === "all" && looksEmpty(before.held, capacity));
}

/** Whether the pump is as it was. A refusal may set `over-limit`, and reading it may clear it. */
export function isUntouched(before: IdleState, after: IdleState): boolean {
  return (
    Math.abs(after.held - before.held) <= STILL_UL &&
    after.homing === before.homing &&
    [before.status, "idle", "over-limit"].includes(after.status)
  );
}

/** The state of one sending after an event. It does no I/O. */
export function next(plan: Plan, state: State, event: Event): State {
  if (isVerdict(state)) return state;
  switch (event.is) {
    case "acknowledged":
      if (state.is !== "unconfirmed") return event.with === "accepted" ? state : { is: "contradicted" };
      if (event.with === "accepted") return { is: "accepted", overdue: false };
      return event.with === "refused" ? REFUSED : { is: "declined" };
    case "motion":
      return { is: state.is === "declined" || state.is === "contradicted" ? "contradicted" : "moving" };
    case "overdue":
      return state.is === event.in ? { is: event.in, overdue: true } : state;
    case "at-rest":
      return atRest(plan, state, event);
  }
}

function atRest(
  plan: Plan,
  state: Exclude<State, StrokeVerdict>,
  { after, sameConnection }: Event & { is: "at-rest" },
): State {
  const { before, stroke } = plan;
  const untouched = isUntouched(before, after);

  switch (state.is) {
    case "moving":
      return judgeEnd(plan, after);
    case "contradicted":
      return unknown(outcomeTexts.declinedButMoved());
    case "declined":
      if (untouched) return NOT_STARTED;
      return after.homing === "homed" ? unknown(outcomeTexts.declinedButChanged()) : REFUSED;
    case "accepted":
      return untouched && !state.overdue ? state : judgeEnd(plan, after);
    case "unconfirmed":
      if (!untouched) return stroke.name === "mix" ? (faultAfter(plan, after) ?? UNPROVEN_MIX) : judgeEnd(plan, after);
      if (!state.overdue) return state;
      if (!sameConnection) return unknown(outcomeTexts.connectionReplaced());
      if (stroke.name === "mix")
        return after.status === "over-limit" && before.status !== "over-limit" ? REFUSED : UNPROVEN_MIX;
      // A plunger that is still jammed shows the same position and status whether or not it was driven again.
      if (after.status === "collision" && stroke.name !== "home") return unknown(outcomeTexts.stillCollided());
      return NOT_STARTED;
  }
}

const UNPROVEN_MIX = unknown(outcomeTexts.mixNotAcknowledged());

/** The plunger may have moved and has stopped. */
function judgeEnd(plan: Plan, after: IdleState): StrokeVerdict {
  return faultAfter(plan, after) ?? ENDED;
}

/** What the pump's status, as against its position, says went wrong in a stroke. */
export function faultAfter({ stroke, before }: StrokeIntent, after: IdleState): StrokeVerdict | undefined {
  const isHome = stroke.name === "home";
  if (isHome && after.homing === "failed") return failed("HOMING_FAILED", outcomeTexts.originNotFound());
  if (after.status === "collision" && !(isHome && before.status === "collision" && after.homing === "homed")) {
    return failed("COLLISION", outcomeTexts.collided());
  }
  if (!isHomed(after)) return unknown(outcomeTexts.lostPower());
  // `over-limit` from an earlier refusal says nothing about this stroke.
  if (after.status === "over-limit" && before.status !== "over-limit") return unknown(outcomeTexts.ranIntoLimit());
  if (after.mixLeft > 0) return unknown(outcomeTexts.cyclesLeft({ cycles: after.mixLeft }));
  return undefined;
}
