export type ErrorCode =
  | "INVALID_INPUT"
  | "UNSUPPORTED"
  | "CONFIG"
  | "RETAINED"
  | "DUPLICATE"
  | "QUEUE_FULL"
  | "NOT_CONNECTED"
  | "TIMEOUT"
  | "BAD_REPLY"
  | "DEVICE_ERROR"
  | "CANCELLED"
  | "NOT_HOMED"
  | "OVER_LIMIT"
  | "COLLISION"
  | "CLOG"
  | "HOMING_FAILED"
  | "STOPPED"
  | "OUTCOME_UNKNOWN"
  | "SENSOR_FAULT"
  | "NOT_LEARNED";

const MAY_HAVE_MOVED: readonly ErrorCode[] = ["COLLISION", "CLOG", "HOMING_FAILED", "STOPPED", "OUTCOME_UNKNOWN"];

/** Every failure that a flow can see. The text says what happened and what to do next. */
export class LhError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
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
