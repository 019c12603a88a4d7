import { checkClaim, DID_NOT_MOVE, displacesNothing, JITTER_UL, type Delivery, type Remark } from "./judge-stroke";
import { codeOf, endOf, type Message } from "./logs";

/** A record's time is cut to whole milliseconds. */
const TIME_ROUNDING_MS = 1;

const hasDosed = ({ moves }: Delivery): boolean => !moves.every(displacesNothing);
const metPowerCut = ({ log, message }: Delivery, until = Infinity): boolean =>
  log.powerCuts.some((at) => at >= message.sentAt && at <= until);

/** The flow's own outcome has had its allowances counted. */
function* asClaimOf(source: string, remarks: Iterable<Remark>): Generator<Remark> {
  for (const remark of remarks) if ("rule" in remark) yield { rule: `${source}: ${remark.rule}` };
}

/** The history has one record of each stroke that moved, and no record says more than is true. */
export function* checkRecords(delivery: Delivery): Generator<Remark> {
  const { log, message, moves } = delivery;
  const { records = [] } = message;
  if (records.length > 1) yield { rule: "recorded twice" };
  if (records.length === 0 && hasDosed(delivery)) {
    const mayBeLost = message.commandId === undefined && metPowerCut(delivery);
    yield mayBeLost ? { allowance: "a record without an id that a power cut lost" } : { rule: "dose not recorded" };
  }
  for (const { outcome, at, held, heldBefore, message: warning, commandId } of records) {
    const claim = { code: outcome, at: at + TIME_ROUNDING_MS, held, warning };
    yield* asClaimOf("false record", checkClaim(delivery, claim));
    if (commandId !== message.commandId) yield { rule: "false record: another id" };
    // A pump that restarts just before a home begins it at 0.
    const isComparable = outcome === "ok" && moves[0] && (message.stroke.name !== "home" || moves[0].move.from > 0);
    const startError = isComparable ? Number(heldBefore) - moves[0].move.from - log.residualUl : 0;
    if (!(Math.abs(startError) <= 2 * JITTER_UL)) yield { rule: "false record: wrong starting position" };
  }
}

/** No id doses twice, and each `DUPLICATE` tells the truth about an earlier delivery. */
export function* checkIds(deliveries: Delivery[]): Generator<[Remark, Message]> {
  const byId = new Map<string, Delivery[]>();
  for (const delivery of deliveries) {
    const { commandId } = delivery.message;
    if (commandId !== undefined && !byId.get(commandId)?.push(delivery)) byId.set(commandId, [delivery]);
  }
  for (const all of byId.values()) {
    for (const { message } of all.filter(hasDosed).slice(1)) yield [{ rule: "id dosed twice" }, message];
    for (const [place, { message }] of all.entries()) {
      if (codeOf(message) !== "DUPLICATE") continue;
      const cameInTime = all.filter((each, index) => index < place || each.message.sentAt < endOf(message));
      const others = cameInTime.filter((each) => codeOf(each.message) !== "DUPLICATE");
      for (const remark of checkFirst(message, others)) yield [remark, message];
    }
  }
}

function* checkFirst(duplicate: Message, others: Delivery[]): Generator<Remark> {
  const { first, at } = duplicate.outcomes[0];
  if (!first) return yield { rule: "false lh.first: missing" };
  if (first.outcome === "running") {
    if (!others.some(({ message }) => endOf(message) >= at)) yield { rule: "false lh.first: nothing is running" };
    return;
  }
  const mayHaveRun = others.filter((each) => {
    const { code, skipped } = each.message.outcomes[0] ?? {};
    return !(skipped || DID_NOT_MOVE.includes(code)) || metPowerCut(each, at);
  });
  const ran = mayHaveRun.find(hasDosed) ?? mayHaveRun.findLast(({ moves }) => moves.length > 0) ?? mayHaveRun.at(-1);
  if (!ran) return yield { rule: "false lh.first: the id never ran" };

  const { outcomes, records, stroke } = ran.message;
  const warning = outcomes[0]?.warning ?? records?.[0]?.message;
  yield* asClaimOf("false lh.first", checkClaim(ran, { code: first.outcome, at, warning }));
  if (first.outcome === "ok" && typeof stroke.value === "number" && first.payload !== stroke.value) {
    yield { rule: "false lh.first: another volume" };
  }
  if (first.outcome !== "ok" && outcomes[0]?.code === "ok" && !outcomes[0].skipped) {
    yield metPowerCut(ran, at)
      ? { allowance: "a success that lh.first cannot confirm after a power cut" }
      : { rule: "false lh.first: a success is forgotten" };
  }
}
