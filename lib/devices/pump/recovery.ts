import type { ErrorCode } from "../../errors";
import type { Acknowledgement } from "./fields";
import type { IdleState, Stroke } from "./stroke";

/** What is known of one sending of a stroke. docs/exactly-once.md has the diagram and the assumptions. */
export type State =
  { is: "unconfirmed" | "accepted"; overdue: boolean } | { is: "declined" | "moving" | "contradicted" } | Verdict;

export type Verdict = { is: "finished" | "not-started" | "refused" } | { is: "failed"; code: ErrorCode; why: string };

export type Event =
  | { is: "acknowledged"; with: Acknowledgement }
  | { is: "motion" }
  /** No late acknowledgement can come any more, or an accepted stroke has had its time to start. */
  | { is: "overdue"; in: "unconfirmed" | "accepted" }
  | { is: "at-rest"; after: IdleState; sameConnection: boolean };

export interface Plan {
  stroke: Stroke;
  before: IdleState;
  capacity: number;
}

export const SENT: State = { is: "unconfirmed", overdue: false };

/** Two steps of the largest pump, and an eighth of the smallest stroke that a calibration table may leave. */
const STILL_UL = 0.1;
/** Calibration changes the travel by up to 20% in the manual's examples, and backlash is up to 1% of capacity. */
const TRAVEL_SLACK = { ofStroke: 0.3, ofCapacity: 0.01, leastUl: 2 };
/** An empty pump reports its home offset, which is up to 3% of capacity in the manual's examples. */
const EMPTY = { ofCapacity: 0.05, plusUl: 5 };

const FINISHED: Verdict = { is: "finished" };
const NOT_STARTED: Verdict = { is: "not-started" };
const REFUSED: Verdict = { is: "refused" };
const failed = (code: ErrorCode, why: string): Verdict => ({ is: "failed", code, why });
const unknown = (why: string): Verdict => failed("OUTCOME_UNKNOWN", why);

export function isVerdict(state: State): state is Verdict {
  return ["finished", "not-started", "refused", "failed"].includes(state.is);
}

/** A stroke that empties the pump leaves no trace in an empty one. It is safe to repeat, but cannot be disproved. */
export function mayRunUnseen({ stroke, before, capacity }: Plan): boolean {
  return stroke.name === "home" || (stroke.value === "all" && looksEmpty(before, capacity));
}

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
  state: Exclude<State, Verdict>,
  { after, sameConnection }: Event & { is: "at-rest" },
): State {
  const { before, stroke } = plan;
  const newStatus = after.status === before.status ? undefined : after.status;
  const untouched =
    Math.abs(after.held - before.held) <= STILL_UL &&
    after.homing === before.homing &&
    (newStatus === undefined || newStatus === "idle" || newStatus === "over-limit");

  switch (state.is) {
    case "moving":
      return judgeEnd(plan, after);
    case "contradicted":
      return unknown("it said that it would not move, but it moved");
    case "declined":
      if (untouched) return NOT_STARTED;
      return after.homing === "homed" ? unknown("it said that it would not move, but its state changed") : REFUSED;
    case "accepted":
      return untouched && !state.overdue ? state : judgeEnd(plan, after);
    case "unconfirmed":
      if (!untouched) return stroke.name === "mix" ? (mishap(plan, after) ?? UNPROVEN_MIX) : judgeEnd(plan, after);
      if (!state.overdue) return state;
      if (!sameConnection) return unknown("the connection was replaced, and the stroke may still be on its way");
      if (stroke.name === "mix") return newStatus === "over-limit" ? REFUSED : UNPROVEN_MIX;
      // A plunger that is still jammed shows the same position and status whether or not it was driven again.
      if (after.status === "collision" && stroke.name !== "home") return unknown("it still reports a collision");
      return NOT_STARTED;
  }
}

const UNPROVEN_MIX = unknown("it did not acknowledge the mix, and a mix ends where it began");

/** The plunger may have moved and has stopped. Did it make this stroke, whole? */
function judgeEnd(plan: Plan, after: IdleState): Verdict {
  const trouble = mishap(plan, after);
  if (trouble) return trouble;
  if (hasArrived(plan, after)) return FINISHED;
  return unknown(`its volume went from ${plan.before.held} to ${after.held} µL, which does not fit the stroke`);
}

function mishap({ stroke, before }: Plan, after: IdleState): Verdict | undefined {
  const isHome = stroke.name === "home";
  if (isHome && after.homing === "failed") return failed("HOMING_FAILED", "it did not find its origin");
  if (after.status === "collision" && !(isHome && before.status === "collision" && after.homing === "homed")) {
    return failed("COLLISION", "the plunger hit something");
  }
  if (after.homing !== "homed" || after.status === "not-homed") return unknown("it lost power or was restarted");
  // `over-limit` from an earlier refusal says nothing about this stroke.
  if (after.status === "over-limit" && before.status !== "over-limit") return unknown("it ran into its limit");
  if (after.mixLeft > 0) return unknown(`it stopped with ${after.mixLeft} cycles left`);
  return undefined;
}

function looksEmpty({ held }: IdleState, capacity: number): boolean {
  return held <= EMPTY.ofCapacity * capacity + EMPTY.plusUl;
}

function hasArrived({ stroke, before, capacity }: Plan, after: IdleState): boolean {
  const drawn = after.held - before.held;
  const isEmpty = looksEmpty(after, capacity);
  const fits = (travel: number, volume: number): boolean =>
    travel > STILL_UL &&
    Math.abs(travel - volume) <=
      TRAVEL_SLACK.ofStroke * volume + Math.max(TRAVEL_SLACK.leastUl, TRAVEL_SLACK.ofCapacity * capacity);

  switch (stroke.name) {
    case "home":
      return isEmpty;
    case "aspirate":
      return fits(drawn, stroke.value);
    case "dispense":
      return stroke.value === "all" ? isEmpty && drawn <= STILL_UL : fits(-drawn, stroke.value);
    case "mix":
      return true;
    default:
      // The size of an air gap is stored in the pump, and may be 0.
      return drawn >= -STILL_UL;
  }
}
