import { LhError } from "../../../lib/errors";
import type { Message } from "./message";
import { texts } from "./texts";

/** What a message does to a device. `shutoff` is a write that must always get through. */
export type Effect = "read" | "write" | "stroke" | "shutoff";

const MAX_WAITING = 1000;

/** Limits the messages that wait. What empties a full queue, or makes a device safe, has as much room again. */
export function assertRoom(messagesAhead: number, isPrivileged = false): void {
  if (messagesAhead <= (isPrivileged ? 2 : 1) * MAX_WAITING) return;
  throw new LhError("QUEUE_FULL", texts.queueFull({ most: MAX_WAITING }));
}

/** Refuses a stroke or write that an MQTT broker has replayed. */
export function assertNotRetained(msg: Message, effect: Effect): void {
  if (msg.retain !== true || effect === "read" || effect === "shutoff") return;
  throw new LhError("RETAINED", texts.retained());
}
