import type { Move } from "../../lib/devices/pump/simulated/move";
import { checkIds, checkRecords } from "./judge-journal";
import { checkClaim, displacesNothing, empties, endPosition, mayBeEmpty } from "./judge-stroke";
import type { Delivery, Remark } from "./judge-stroke";
import { codeOf, describeStroke, endOf, KILLED, type Findings, type Message, type PumpLog } from "./logs";

export { describeStroke } from "./logs";
export type { Message, Order, Outcome, PumpLog, Violation } from "./logs";

/** A pump that says for ever that it moves is given up this long after the expected end. */
const JITTER_PATIENCE_MS = 15_000;

/** Holds every outcome and record of one pump against its moves. `slackMs` is how far the two sides' times may differ. */
export function judge(log: PumpLog, slackMs = 0): Findings {
  const findings: Findings = { violations: [], allowances: [], checks: [] };
  const take = (remark: Remark, message: Message): void => {
    if ("allowance" in remark) return void findings.allowances.push(remark.allowance);
    const outcomes = message.outcomes.map(({ code, at }) => `${code} at ${at.toFixed(1)} ms`).join(" and ");
    const sent = `${log.name}: ${describeStroke(message.stroke)}, sent at ${message.sentAt.toFixed(1)} ms`;
    findings.violations.push({ rule: remark.rule, detail: `${sent}, ended ${outcomes || "never"}` });
  };
  const deliveries = new Map(log.messages.map((message) => [message, { log, message, moves: [] } as Delivery]));
  const movers: Delivery[] = [];
  const ownerOf = ownerFinder(log.messages);
  for (const trueMove of log.moves) {
    const { move, writtenAt } = trueMove;
    const delivery = deliveries.get(ownerOf(move, writtenAt));
    if (!delivery) {
      const detail = `${log.name}: ${describeStroke(move.stroke)} at ${writtenAt}`;
      findings.violations.push({ rule: "unasked move", detail });
      continue;
    }
    if (writtenAt > endOf(delivery.message) + slackMs) take({ rule: "sent after its outcome" }, delivery.message);
    delivery.moves.push(trueMove);
    movers.push(delivery);
  }
  noteShownEmpty(log, movers);

  for (const delivery of deliveries.values()) {
    for (const remark of checkOutcome(delivery)) take(remark, delivery.message);
    if (log.hasHistory) for (const remark of checkRecords(delivery)) take(remark, delivery.message);
    findings.checks.push(...checksOf(delivery));
  }
  for (const [remark, message] of checkIds([...deliveries.values()])) take(remark, message);
  const queued = log.messages.filter((message) => codeOf(message) !== "DUPLICATE");
  for (const [rule, message] of brokenOrder(queued, movers, slackMs)) take({ rule }, message);
  return findings;
}

/**
 * A move belongs to the oldest message that asked for just this stroke and was open when the request was written,
 * or else to the last one that asked for it. One that was refused as a duplicate is the last to be suspected.
 */
function ownerFinder(messages: Message[]): (move: Move, writtenAt: number) => Message | undefined {
  const alike = new Map<string, Message[]>();
  for (const message of messages) {
    const key = describeStroke(message.stroke);
    if (!alike.get(key)?.push(message)) alike.set(key, [message]);
  }
  return (move, writtenAt) => {
    const asked = (alike.get(describeStroke(move.stroke)) ?? []).filter(({ sentAt }) => sentAt <= writtenAt);
    return asked.find((message) => writtenAt <= endOf(message) && codeOf(message) !== "DUPLICATE") ?? asked.at(-1);
  };
}

/** Only a home that succeeded shows where empty is. A collision, a restart or the host's power cut undoes that. */
function noteShownEmpty(log: PumpLog, movers: Delivery[]): void {
  let shown: { position: number; at: number } | undefined;
  for (const delivery of new Set(movers)) {
    const { message, moves } = delivery;
    const { move, ignored } = moves[moves.length - 1];
    const position = endPosition(move);
    if (log.powerCuts.some((at) => shown && at >= shown.at && at <= endOf(message))) shown = undefined;
    delivery.shownEmpty = shown?.position;
    const isHome = move.stroke.name === "home";
    if (moves.some((each) => each.move.outcome !== "finished")) shown = undefined;
    else if (isHome && codeOf(message) !== "ok") shown = undefined;
    else if (isHome && !ignored) shown = { position, at: message.sentAt };
    else if (shown && empties(move.stroke) && mayBeEmpty(position, log) && codeOf(message) !== "OUTCOME_UNKNOWN") {
      shown.position = Math.max(shown.position, position);
    }
  }
}

function* checkOutcome(delivery: Delivery): Generator<Remark> {
  const { log, message, moves } = delivery;
  const repeated = moves.slice(0, -1).filter(({ ignored }) => !ignored);
  if (!repeated.every(displacesNothing)) yield { rule: "double dose" };
  else if (repeated.length > 0) yield { allowance: "a repeat after a move of 0.1 µL or less" };
  if (moves.some(({ move }) => hasWrongSpeed(move, message.speed, log.storedSpeeds))) yield { rule: "leaked speed" };
  if (message.outcomes.length !== 1) return yield { rule: "not exactly one outcome" };

  const [outcome] = message.outcomes;
  if (outcome.code === KILLED) return;
  if (moves.some(({ move, jitters }) => jitters && outcome.at > move.plannedEnd + JITTER_PATIENCE_MS)) {
    yield { rule: "waited too long for a jittering pump" };
  }
  if (outcome.skipped) yield* checkClaim(delivery, { ...outcome, code: "CANCELLED" });
  else yield* checkClaim(delivery, { ...outcome, held: Number(outcome.held) });
}

/** Names what there was to find in a message, so that a clean result shows what it has been through. */
function* checksOf({ message, moves }: Delivery): Generator<string> {
  const last = moves.at(-1);
  if (last?.ignored) yield "strokes that never ran";
  else if (last?.jitters) yield "strokes that jittered";
  else if (last && last.move.to !== (last.move.intendedTo ?? last.move.to)) yield "strokes with a wrong travel";
  if (message.probe && last?.clogged) yield "clogged strokes with a probe";
  if (last && codeOf(message) === KILLED) yield "strokes whose host died after sending";
  if (message.commandId !== undefined) yield "messages with an id";
  if (message.outcomes[0]?.first) yield "answers in lh.first";
  for (const { settled } of message.records ?? []) yield settled ? "settled records" : "other records";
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
function* brokenOrder(messages: Message[], movers: Delivery[], slackMs: number): Generator<[string, Message]> {
  const places = new Map(messages.map((message, place) => [message, place]));
  const lastPlaces = new Map<unknown, number>();
  let previous: Message | undefined;
  for (const { message } of movers) {
    const { reservation } = message;
    const place = places.get(message) as number;
    if (place < (lastPlaces.get(reservation) ?? 0)) yield ["out of order", message];
    if (reservation !== undefined && lastPlaces.has(reservation) && previous?.reservation !== reservation) {
      yield ["reservation broken into", message];
    }
    const ahead = messages[place - 1];
    const waitedBehind = ahead && ahead.reservation === reservation && message.sentAt + slackMs < endOf(ahead);
    if (waitedBehind && codeOf(ahead) !== "ok") yield ["ran behind a failed stroke", message];
    lastPlaces.set(reservation, place);
    previous = message;
  }
}
