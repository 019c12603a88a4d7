import type { Remark } from "./judge-stroke";
import { KILLED, type Findings, type HeaterLog, type HeaterMessage, type HeaterSample } from "./logs";

const CODES = [
  ...["ok", KILLED, "CANCELLED", "NOT_CONNECTED", "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR"],
  "OVER_TEMPERATURE",
];
/** The devices report tenths of a degree. */
const ROUNDING_C = 0.1;
const OVER_LIMIT_MARGIN = 5;
/** A reading may be this old by the time that the requests around it have been answered. */
const OLDEST_READING_MS = 3000;

const isSame = (a: number | undefined, b: number): boolean => Math.abs(Number(a) - b) < ROUNDING_C / 2;

/** Holds every outcome of one heater against its true states. */
export function judgeHeater(log: HeaterLog): Findings {
  const findings: Findings = { violations: [], allowances: [], checks: [] };
  for (const message of log.messages) {
    const { action, celsius = "", sentAt, outcome } = message;
    for (const remark of check(log, message)) {
      const ended = outcome ? `${outcome.code} at ${outcome.at.toFixed(1)} ms` : "never";
      const detail = `${log.name}: ${action} ${celsius}, sent at ${sentAt.toFixed(1)} ms, ended ${ended}`;
      if ("rule" in remark) findings.violations.push({ rule: remark.rule, detail });
      else findings.allowances.push(remark.allowance);
    }
    if (claimsOff(message)) findings.checks.push("confirmed switch-offs");
    else if (outcome?.code === "ok") findings.checks.push(message.wait ? "successful waits" : "successful targets");
  }
  return findings;
}

function claimsOff({ action, outcome }: HeaterMessage): boolean {
  if (action !== "target") return outcome?.code === "ok";
  return outcome?.code === "OVER_TEMPERATURE" && /The heater is off\./.test(outcome.text ?? "");
}

function* check(log: HeaterLog, message: HeaterMessage): Generator<Remark> {
  const { action, celsius, sentAt, outcome, wait } = message;
  if (!outcome) return yield { rule: "not exactly one outcome" };
  if (!CODES.includes(outcome.code)) return yield { rule: "unexpected error" };
  if (claimsOff(message)) return yield* checkStaysOff(log, message, outcome.at);
  if (action !== "target") return;

  const during = log.samples.filter(({ at }) => at >= sentAt && at <= outcome.at);
  const heats = ({ isOn, target }: HeaterSample): boolean => isOn && isSame(celsius, target);
  if (outcome.code === "ok" && !during.some(heats)) yield { rule: "target not in force" };
  else if (outcome.code === "ok" && wait) yield* checkEarned(message, during, heats);
  if (/did not settle/.test(outcome.text ?? "") && Number(outcome.measured) > log.maxTemp + OVER_LIMIT_MARGIN) {
    const lastMoments = during.filter(({ at }) => at > outcome.at - OLDEST_READING_MS);
    const staysHot = (sample: HeaterSample) => sample.runsAway && sample.celsius > log.maxTemp + OVER_LIMIT_MARGIN;
    if (lastMoments.every((sample) => heats(sample) && staysHot(sample))) yield { rule: "runaway left on" };
  }
}

/** Only a target that was sent after the `off` may heat, and no older one is written once the `off` has come. */
function* checkStaysOff({ messages, samples }: HeaterLog, off: HeaterMessage, confirmedAt: number): Generator<Remark> {
  const newer = messages.slice(messages.indexOf(off) + 1);
  const isAsked = ({ target, at }: HeaterSample): boolean =>
    newer.some(({ action, celsius, sentAt }) => {
      // A restart between a target and its switching on brings back the first one.
      return action === "target" && sentAt <= at && (isSame(celsius, target) || target === samples[0].target);
    });
  const atConfirmation = samples.findLastIndex(({ at }) => at <= confirmedAt);
  for (const [index, sample] of samples.entries()) {
    const before = samples[index - 1];
    const hasChanged = before && (sample.target !== before.target || (sample.isOn && !before.isOn));
    const mustBeOff = index === atConfirmation || (index > atConfirmation && hasChanged);
    if (mustBeOff && sample.isOn && !isAsked(sample)) return yield { rule: "heater on after off" };
    const wasWrittenAfter = off.action !== "target" && Number(sample.writtenAt) > off.sentAt;
    if (hasChanged && wasWrittenAfter && !isAsked(sample)) return yield { rule: "off waited behind a target" };
  }
}

/** The block was within the tolerance for the whole hold, with the heater on at its end. */
function* checkEarned(message: HeaterMessage, during: HeaterSample[], heats): Generator<Remark> {
  const { celsius, sentAt, outcome, wait } = message as Required<HeaterMessage>;
  let enteredAfter = sentAt;
  let longestMs = -Infinity;
  for (const [index, sample] of during.entries()) {
    if (Math.abs(sample.celsius - celsius) > wait.tolerance + ROUNDING_C) enteredAfter = sample.at;
    else if (heats(sample)) longestMs = Math.max(longestMs, (during[index + 1] ?? outcome).at - enteredAfter);
  }
  const missingMs = 1000 * wait.holdS - longestMs;
  if (missingMs <= 0) return;
  const wasHitAtEnd = during.some(
    ({ at, writtenAt }) => writtenAt === undefined && at > outcome.at - OLDEST_READING_MS,
  );
  yield wasHitAtEnd && missingMs <= OLDEST_READING_MS
    ? { allowance: "a hold that a fault cut short after its last reading" }
    : { rule: "wait not earned" };
}
