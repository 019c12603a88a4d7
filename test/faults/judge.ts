import type { Stroke } from "../../lib/devices/pump/stroke";
import { motionAt, type Move } from "../../lib/devices/pump/simulated/move";

/** What a flow asks of a pump. */
export interface Order {
  stroke: Stroke;
  speed?: number;
  probe?: boolean;
  onlyIfNotHomed?: boolean;
  reservation?: unknown;
}

export interface Outcome {
  at: number;
  /** `ok`, or the error's code. */
  code: string;
  text?: string;
  held?: number;
  skipped?: boolean;
}

export interface Message extends Order {
  sentAt: number;
  outcomes: Outcome[];
}

/** All that the judge sees of one pump: the flow's side and the plunger's side, and nothing in between. */
export interface PumpLog {
  name: string;
  storedSpeeds: Move["speeds"];
  residualUl: number;
  messages: Message[];
  moves: { move: Move; writtenAt: number }[];
}

export interface Violation {
  rule: string;
  detail: string;
}

/** Written out again, so that a change to the product's list does not change the promise. */
const MAY_HAVE_MOVED = ["COLLISION", "CLOG", "HOMING_FAILED", "STOPPED", "OUTCOME_UNKNOWN"];
const DID_NOT_MOVE = ["CANCELLED", "NOT_HOMED", "OVER_LIMIT", "NOT_CONNECTED", "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR"];
/** The pump reports whole nanolitres. */
const NANOLITRE = 0.001;
/** A smaller change of position passes for standing still. */
const UNSEEN_UL = 0.1 + NANOLITRE;

export function describeStroke({ name, value }: Stroke): string {
  if (value === undefined) return name;
  return typeof value === "object" ? `${name} ${value.volume} × ${value.cycles}` : `${name} ${value}`;
}

const endOf = ({ outcomes }: Message): number => outcomes[0]?.at ?? Infinity;

const isZeroAirGap = ({ stroke, from, to }: Move): boolean => stroke.name.endsWith("air-gap") && from === to;

/** The only moves that their message may follow with another: no liquid is left to be dosed twice. */
function displacesNothing(move: Move): boolean {
  const empties = move.stroke.name === "home" || move.stroke.value === "all";
  return isZeroAirGap(move) || (empties && move.from - motionAt(move, move.endsAt).held <= UNSEEN_UL);
}

/**
 * A move belongs to the oldest message that asked for just this stroke and was open when the request was written,
 * or else to the last one that asked for it. `slackMs` is how far the times of the two sides may be apart.
 */
export function judge(log: PumpLog, slackMs = 0): { violations: Violation[]; emptyRepeats: number } {
  const violations: Violation[] = [];
  const report = (rule: string, message: Message): void => {
    const outcomes = message.outcomes.map(({ code, at }) => `${code} at ${at.toFixed(1)} ms`).join(" and ");
    const sent = `${log.name}: ${describeStroke(message.stroke)}, sent at ${message.sentAt.toFixed(1)} ms`;
    violations.push({ rule, detail: `${sent}, ended ${outcomes || "never"}` });
  };
  const alike = new Map<string, Message[]>();
  const movesOf = new Map<Message, Move[]>();
  for (const message of log.messages) {
    const key = describeStroke(message.stroke);
    alike.set(key, alike.get(key) ?? []);
    alike.get(key)?.push(message);
    movesOf.set(message, []);
  }

  const movers: Message[] = [];
  for (const { move, writtenAt } of log.moves) {
    const asked = alike.get(describeStroke(move.stroke)) ?? [];
    const owner =
      asked.find((message) => message.sentAt <= writtenAt && writtenAt <= endOf(message)) ??
      asked.findLast(({ sentAt }) => sentAt <= writtenAt);
    if (!owner) {
      violations.push({ rule: "unasked move", detail: `${log.name}: ${describeStroke(move.stroke)} at ${writtenAt}` });
      continue;
    }
    if (writtenAt > endOf(owner) + slackMs) report("sent after its outcome", owner);
    movesOf.get(owner)?.push(move);
    movers.push(owner);
  }

  let emptyRepeats = 0;
  for (const [message, moves] of movesOf) {
    for (const rule of brokenPromises(log, message, moves)) report(rule, message);
    if (moves.length > 1 && moves.slice(0, -1).every(displacesNothing)) emptyRepeats++;
  }
  for (const [rule, message] of brokenOrder(log.messages, movers, slackMs)) report(rule, message);
  return { violations, emptyRepeats };
}

function* brokenPromises(log: PumpLog, message: Message, moves: Move[]): Generator<string> {
  if (!moves.slice(0, -1).every(displacesNothing)) yield "double dose";
  if (moves.some((move) => hasWrongSpeed(move, message.speed, log.storedSpeeds))) yield "leaked speed";
  if (message.outcomes.length !== 1) return yield "not exactly one outcome";

  const [{ code, at, held, skipped }] = message.outcomes;
  const last = moves.at(-1);
  if (DID_NOT_MOVE.includes(code) || skipped) {
    if (!moves.every(isZeroAirGap)) yield "moved, but said not";
  } else if (code === "ok") {
    if (last?.outcome !== "finished") yield "success without a finished move";
    else if (at < last.endsAt) yield "success before the plunger stopped";
    else if (!(Math.abs(Number(held) - last.to - log.residualUl) <= NANOLITRE)) yield "wrong volume reported";
  } else if (!MAY_HAVE_MOVED.includes(code)) yield "unexpected error";
}

function hasWrongSpeed({ stroke, speeds }: Move, asked: number | undefined, stored: Move["speeds"]): boolean {
  const draws = stroke.name !== "home" && stroke.name !== "dispense";
  const pushes = stroke.name === "dispense" || stroke.name === "mix";
  return (
    (draws && speeds.aspirate !== (asked ?? stored.aspirate)) ||
    (pushes && speeds.dispense !== (asked ?? stored.dispense))
  );
}

/** `movers` has the owner of each move. Only a reservation's holder may pass those that wait. */
function* brokenOrder(messages: Message[], movers: Message[], slackMs: number): Generator<[string, Message]> {
  const places = new Map(messages.map((message, place) => [message, place]));
  const lastPlaces = new Map<unknown, number>();
  let previous: Message | undefined;
  for (const message of movers) {
    const { reservation } = message;
    const place = places.get(message) as number;
    if (place < (lastPlaces.get(reservation) ?? 0)) yield ["out of order", message];
    if (reservation !== undefined && lastPlaces.has(reservation) && previous?.reservation !== reservation) {
      yield ["reservation broken into", message];
    }
    const ahead = messages[place - 1];
    const waitedBehind = ahead && ahead.reservation === reservation && message.sentAt + slackMs < endOf(ahead);
    if (waitedBehind && ahead.outcomes[0]?.code !== "ok") yield ["ran behind a failed stroke", message];
    lastPlaces.set(reservation, place);
    previous = message;
  }
}
