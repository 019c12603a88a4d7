import { render, type Phrase, type Text } from "./phrase";

export const ERROR_CODES = [
  "INVALID_INPUT",
  "UNSUPPORTED",
  "CONFIG",
  "RETAINED",
  "DUPLICATE",
  "EXPIRED",
  "QUEUE_FULL",
  "NOT_CONNECTED",
  "TIMEOUT",
  "BAD_REPLY",
  "DEVICE_ERROR",
  "CANCELLED",
  "NOT_HOMED",
  "OVER_LIMIT",
  "UNFINISHED",
  "COLLISION",
  "CLOG",
  "HOMING_FAILED",
  "STOPPED",
  "OUTCOME_UNKNOWN",
  "INCOMPLETE",
  "SENSOR_FAULT",
  "OVER_TEMPERATURE",
  "NOT_LEARNED",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

const MAY_HAVE_MOVED: readonly ErrorCode[] = [
  "COLLISION",
  "CLOG",
  "HOMING_FAILED",
  "STOPPED",
  "OUTCOME_UNKNOWN",
  "INCOMPLETE",
];

/** Every failure that a flow can see. `text` says what happened and what to do next; `message` is its English. */
export class LhError extends Error {
  declare readonly text: Phrase;

  constructor(
    readonly code: ErrorCode,
    text: Phrase,
    options?: ErrorOptions,
  ) {
    super(render(text, "en-US"), options);
    // Not enumerable, so that Node-RED neither clones nor shows it.
    Object.defineProperty(this, "text", { value: text });
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is LhError {
  return error instanceof LhError && codes.includes(error.code);
}

/** Every other code promises that the stroke's message did not move the plunger. */
export function mayHaveMoved(error: unknown): error is LhError {
  return hasCode(error, ...MAY_HAVE_MOVED);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What was caught, as a value for a phrase. */
export function textOfError(error: unknown): Text {
  return error instanceof LhError ? error.text : messageOf(error);
}
