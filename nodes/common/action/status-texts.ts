/** The editor looks a status up in the node's catalogue, so each of these is its own key in locales/…/status.json. */
export const NODE_STATUSES = ["connecting", "connected", "port used twice", "waiting", "armed", "moving", "done", "stopped"] as const;

export type StatusText = (typeof NODE_STATUSES)[number];

export const STATUS_TEXTS: readonly string[] = [...NODE_STATUSES];
