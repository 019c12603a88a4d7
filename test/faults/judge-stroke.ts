import { motionAt, type Move } from "../../lib/devices/pump/simulated/move";
import type { Stroke } from "../../lib/devices/pump/stroke";
import type { Message, PumpLog, TrueMove } from "./logs";

// The rules are written out again here, so that a change to the product does not change the promise.
export const MAY_HAVE_MOVED = ["COLLISION", "CLOG", "HOMING_FAILED", "STOPPED", "OUTCOME_UNKNOWN"];
export const DID_NOT_MOVE = [
  ...["CANCELLED", "NOT_HOMED", "OVER_LIMIT", "NOT_CONNECTED", "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR"],
  "DUPLICATE",
];
/** The pump reports whole nanolitres, and a travel is the difference of two reports. */
const ROUNDING_UL = 0.002;
/** A smaller change of position passes for standing still. */
const UNSEEN_UL = 0.1 + ROUNDING_UL;
const TRACE_UL = 0.5 + ROUNDING_UL;
/** A position that was read while it jittered is this far out. */
export const JITTER_UL = 0.01;

/** One message, with all that its pump truly did for it. */
export interface Delivery {
  log: PumpLog;
  message: Message;
  moves: TrueMove[];
  /** The highest position that the pump has shown as empty, or undefined where it has shown none. */
  shownEmpty?: number;
}

/** What the flow, the history or `lh.first` says of a stroke. */
export interface Claim {
  code: string;
  at: number;
  held?: number;
  warning?: string;
}

/** A broken rule, or the stated limit by which a case passes. */
export type Remark = { rule: string } | { allowance: string };

export const empties = ({ name, value }: Stroke): boolean => name === "home" || value === "all";
export const endPosition = (move: Move): number => motionAt(move, move.endsAt).held;
const slackFor = (volume: number, { capacity }: PumpLog): number => 0.02 * volume + 0.003 * capacity + 1 + ROUNDING_UL;
export const mayBeEmpty = (position: number, { capacity, residualUl }: PumpLog): boolean =>
  position + residualUl <= 0.05 * capacity + 5 + ROUNDING_UL;

/** A move that changed nothing that could be read, so that it may be sent again. */
export function displacesNothing({ move, ignored }: TrueMove): boolean {
  if (ignored) return true;
  if (move.stroke.name === "mix" || Math.abs(move.from - endPosition(move)) > UNSEEN_UL) return false;
  const stoppedShort = move.to !== (move.intendedTo ?? move.to);
  return empties(move.stroke) || move.from === move.to || stoppedShort;
}

/** Holds a claim against what the plunger did. */
export function* checkClaim(delivery: Delivery, claim: Claim): Generator<Remark> {
  const { log, message, moves } = delivery;
  if (claim.code === "ok") return yield* checkSuccess(delivery, claim);
  if (DID_NOT_MOVE.includes(claim.code)) {
    const real = moves.filter(({ move, ignored }) => !ignored && (move.from !== move.to || !isAirGap(move)));
    if (!real.every(displacesNothing)) yield { rule: "moved, but said not" };
    else if (real.length > 0) yield { allowance: "a move of 0.1 µL or less that counts as none" };
  } else if (claim.code === "CLOG") {
    if (!log.clogs.some(({ from, to }) => from <= claim.at && to >= message.sentAt)) yield { rule: "false clog alarm" };
  } else if (!MAY_HAVE_MOVED.includes(claim.code)) yield { rule: "unexpected error" };
}

const isAirGap = ({ stroke }: Move): boolean => stroke.name.endsWith("air-gap");

function* checkSuccess(delivery: Delivery, claim: Claim): Generator<Remark> {
  const { log, message, moves } = delivery;
  const last = moves.at(-1);
  if (last?.move.outcome !== "finished") return yield { rule: "success without a finished move" };
  const { move } = last;
  if (claim.at < move.endsAt) return yield { rule: "success before the plunger stopped" };
  const heldError = claim.held === undefined ? 0 : Math.abs(claim.held - move.to - log.residualUl);
  if (!(heldError <= ROUNDING_UL + (last.jitters ? JITTER_UL : 0))) yield { rule: "wrong volume reported" };

  if (empties(move.stroke)) yield* checkEmptied(delivery, move);
  else if (move.stroke.name === "mix") yield* checkMix(delivery, last, claim);
  else if (isAirGap(move) && move.to - move.from <= UNSEEN_UL) {
    if (!/No air/.test(claim.warning ?? "") && log.airGaps[move.stroke.name] > 0) yield { rule: "wrong travel" };
    else if (log.airGaps[move.stroke.name] > 0) yield { allowance: "an air gap that drew nothing, with a warning" };
  } else yield* checkDose(log, moves[0].move.from, move);

  if (message.probe && last.clogged) {
    yield /clog/.test(claim.warning ?? "")
      ? { allowance: "a clog that the probe could not report, with a warning" }
      : { rule: "clog not told" };
  }
}

/** The travel lies between the volume and what the table makes of it, within the slack, and is at least half. */
function* checkDose(log: PumpLog, from: number, { stroke, to }: Move): Generator<Remark> {
  const volume: number = typeof stroke.value === "number" ? stroke.value : log.airGaps[stroke.name];
  const travel = stroke.name === "dispense" ? from - to : to - from;
  const slack = slackFor(volume, log);
  const [least, most] = [Math.min(0, log.correction), Math.max(0, log.correction)].map((by) => volume * (1 + by));
  if (travel < Math.max(least - slack, least / 2 - ROUNDING_UL) || travel > most + slack)
    yield { rule: "wrong travel" };
}

function* checkMix({ log, message }: Delivery, { move, ignored }: TrueMove, claim: Claim): Generator<Remark> {
  const { volume, cycles } = move.stroke.value as { volume: number; cycles: number };
  if (ignored) {
    const ms = 1000 * volume * cycles * (1 / move.speeds.aspirate + 1 / move.speeds.dispense);
    const couldBeMissed = ms <= claim.at - message.sentAt && /mix/.test(claim.warning ?? "");
    return yield couldBeMissed ? { allowance: "a short mix that never ran, with a warning" } : { rule: "wrong travel" };
  }
  const excess = Math.abs(move.to - move.from) - Math.min(slackFor(volume, log), volume / 2 + ROUNDING_UL);
  if (excess > cycles * volume * Math.abs(log.correction)) yield { rule: "wrong travel" };
  else if (excess > 0) yield { allowance: "a mix's gain that a table could explain" };
}

function* checkEmptied({ log, shownEmpty }: Delivery, { from, to }: Move): Generator<Remark> {
  const reaches = (empty: number): boolean => {
    const volume = Math.max(0, from - empty);
    return to <= empty + slackFor(volume, log) && (volume <= TRACE_UL || from - to >= volume / 2 - ROUNDING_UL);
  };
  if (reaches(0)) return;
  if (!mayBeEmpty(to, log) || (shownEmpty !== undefined && !reaches(shownEmpty))) yield { rule: "wrong travel" };
  else yield { allowance: "a rest that passes for the pump's empty position" };
}
