import type { FirstDelivery } from "../../lib/details";
import { ERROR_CODES, LhError, mayHaveMoved, type ErrorCode } from "../../lib/errors";
import type { Language } from "../../lib/phrase";
import { isRecord, type Message } from "../common/action/message";
import { texts } from "./texts";

/** What a client is told of an error. */
export interface Failure {
  code: string;
  message: string;
  mayHaveMoved: boolean;
  first?: FirstDelivery;
}

/** The bench is sound, but its state does not allow the command. */
const CONFLICTS: ErrorCode[] = ["DUPLICATE", "NOT_HOMED", "OVER_LIMIT", "CANCELLED", "EXPIRED", "UNFINISHED"];

export function statusCodeOf(code: string): number {
  if (code === "INVALID_INPUT") return 400;
  return CONFLICTS.some((conflict) => conflict === code) ? 409 : 502;
}

/** Reads a message from a Catch node. */
export function failureOf({ error, lh }: Message, language: Language): Failure {
  const { code, message, source } = isRecord(error) ? error : { code: undefined, message: error, source: undefined };
  const ownCode = ERROR_CODES.find((known) => known === code);
  const first = ownCode === "DUPLICATE" ? lh?.first : undefined;
  const moved =
    // Another node's error promises nothing, and may have come after the dose.
    ownCode === undefined ||
    lh?.mayHaveMoved === true ||
    mayHaveMoved(new LhError(ownCode, texts.noMessage())) ||
    // A dispense that fails has an aspiration behind it.
    (isRecord(source) && source.type === "lh-dispense") ||
    // This may be the only answer that the client gets about the delivery that failed.
    (isRecord(first) && first.outcome !== "ok" && first.outcome !== "running");
  return {
    code: typeof code === "string" ? code : "ERROR",
    message: typeof message === "string" ? message.replace(/^Error: /, "") : texts.noMessage().in(language),
    mayHaveMoved: moved,
    ...(first && { first }),
  };
}
