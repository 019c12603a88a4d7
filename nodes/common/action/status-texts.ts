import { ERROR_CODES } from "../../../lib/errors";
import { LINK_HINTS } from "../../../lib/links/link";

/** The fixed statuses. The editor looks a status up in the node's catalogue, so each is its own key in status.json. */
export const STATUS_TEXTS = [
  ...ERROR_CODES,
  ...LINK_HINTS,
  "ERROR",
  "port used twice",
  "connecting",
  "port open",
  "connected",
  "no answer",
  "simulated",
  "waiting",
  "armed",
  "moving",
  "done",
  "stopped",
  "step failed",
  "save, restart",
] as const;

export type StatusText = (typeof STATUS_TEXTS)[number];
