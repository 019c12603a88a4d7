import { LhError } from "../errors";
import { isBlank, readInRange, readList, readNumber, readObject, readWord, refusal, shown } from "../input/quantity";
import type { Text } from "../phrase";
import { texts } from "./temperature-profile-texts";

/** One step of a temperature profile. */
export interface ProfileStep {
  /** °C */
  temperature: number;
  /** s */
  hold: number;
  /** °C/min, up or down. Without one, the heater goes as fast as it can. */
  rate?: number;
}

export const PROFILE_LIMITS = {
  steps: 1000,
  cycles: { min: 1, max: 10_000 },
  temperature: { min: -273, max: 2000, unit: "°C" },
  hold: { min: 0, max: 30 * 86_400, unit: "s" },
  rate: { min: 0.001, max: 6000 },
} as const;

const PARTS = ["temperature", "hold", "rate"];
/** How many of each unit of time make a minute. */
const PER_MINUTE = new Map([
  ...["min", "minute", "分", "分钟"].map((unit) => [unit, 1] as const),
  ...["s", "sec", "second", "秒"].map((unit) => [unit, 60] as const),
  ...["h", "hr", "hour", "小时"].map((unit) => [unit, 1 / 60] as const),
]);

/** Reads a list of steps, or one as JSON text, with values as people type them. It is also used by the editor. */
export function readSteps(input: unknown): ProfileStep[] {
  const steps = readList(input, "steps");
  if (steps.length === 0 || steps.length > PROFILE_LIMITS.steps) {
    throw refusal(input, "steps", texts.stepCount({ most: PROFILE_LIMITS.steps }));
  }
  return Array.from(steps, (step, index) => readStep(step, index + 1));
}

function readStep(input: unknown, step: number): ProfileStep {
  const given = readObject(input, texts.step({ step }));
  // A misspelt "hold" must not pass for a step without one.
  const unknown = Object.keys(given).find((part) => !PARTS.includes(part));
  if (unknown !== undefined) throw new LhError("INVALID_INPUT", texts.unknownPart({ step, part: shown(unknown) }));
  const what = (part: string): Text => texts.part({ part, step });
  return {
    temperature: readInRange(given.temperature, what("temperature"), PROFILE_LIMITS.temperature),
    hold: isBlank(given.hold) ? 0 : readInRange(given.hold, what("hold"), PROFILE_LIMITS.hold),
    ...(!isBlank(given.rate) && { rate: readRate(given.rate, what("rate")) }),
  };
}

/** A bare number is °C/min. Degrees with no unit of time are refused, since cyclers count by the second. */
function readRate(input: unknown, what: Text): number {
  const [degrees, per, ...rest] = readWord(input)?.split("/") ?? [];
  const factor = per === undefined ? 1 : PER_MINUTE.get(per.trim());
  if (factor === undefined || rest.length > 0) throw refusal(input, what, texts.rateUnit());
  const rate = factor * (per === undefined ? readNumber(input, what) : readNumber(degrees, what, "K"));
  const { min, max } = PROFILE_LIMITS.rate;
  if (rate < min || rate > max) throw refusal(input, what, texts.rateRange({ min, max }));
  return rate;
}
