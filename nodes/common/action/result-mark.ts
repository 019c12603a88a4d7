import type { ResultMark } from "../../../lib/details";
import { LhError } from "../../../lib/errors";
import type { Phrase } from "../../../lib/phrase";
import { isRecord, type Message } from "./message";
import { texts } from "./texts";

/** `msg.lh.result` for a new payload. Only numbers are marked, since only they can pass for a volume or a target. */
export function markResult(command: unknown, value: unknown, unit?: string): ResultMark | undefined {
  return typeof value === "number" ? { command, value, unit } : undefined;
}

/** The message's mark, while its payload is still that number, whatever nodes it has passed through since. */
export function resultMarkOf({ lh, payload }: Message): ResultMark | undefined {
  const result = lh?.result;
  return isRecord(result) && typeof payload === "number" && result.value === payload ? result : undefined;
}

const QUANTITIES: Record<string, () => Phrase> = {
  µL: texts.aVolume,
  "°C": texts.aTemperature,
  K: texts.aTemperatureDifference,
};

/** Refuses a payload that is another node's result in another unit, so that a reading never becomes a dose by accident. */
export function assertPayloadIs(unit: string | undefined, msg: Message): void {
  const quantity = QUANTITIES[unit ?? ""];
  const mark = quantity && resultMarkOf(msg);
  if (!mark || mark.unit === unit) return;
  const values = { value: mark.value, command: String(mark.command), needed: quantity() };
  throw new LhError("INVALID_INPUT", texts.payloadIsOtherResult(values));
}
