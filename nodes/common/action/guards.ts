import { systemClock } from "../../../lib/clock";
import type { Job } from "../../../lib/devices/base/job";
import { CommandIds } from "../../../lib/devices/pump/command-ids";
import { LhError } from "../../../lib/errors";
import { isBlank, readText, refusal } from "../../../lib/input/quantity";
import { isRecord, type Message } from "./message";

/** What a message does to a device. `shutoff` is a write that must always get through. */
export type Effect = "read" | "write" | "stroke" | "shutoff";

const MAX_WAITING = 1000;
const LONGEST_COMMAND_ID = 200;

/** One for all nodes, so that it outlives a redeploy and ends with the process. */
const commandIds = new CommandIds(systemClock);

/** What empties a full queue, or makes a device safe, has as much room again. */
export function assertRoom(messagesAhead: number, isPrivileged = false): void {
  if (messagesAhead <= (isPrivileged ? 2 : 1) * MAX_WAITING) return;
  throw new LhError("QUEUE_FULL", `over ${MAX_WAITING} messages are waiting. Send fewer, or wait for their results.`);
}

export function assertNotRetained(msg: Message, effect: Effect): void {
  if (msg.retain !== true || effect === "read" || effect === "shutoff") return;
  const advice = "Publish commands without retain, or allow retained messages in this node.";
  throw new LhError("RETAINED", `this is a retained message, which a broker sends again on each connect. ${advice}`);
}

export function oncePerCommandId<Result>(
  nodeId: string,
  deviceId: string,
  msg: Message,
  job: Job,
  stroke: () => Promise<Result>,
): Promise<Result> {
  const { commandId, parts } = msg;
  if (isBlank(commandId)) return stroke();
  const id = typeof commandId === "number" ? String(commandId) : readText(commandId);
  if (id === undefined || id.length > LONGEST_COMMAND_ID) {
    throw refusal(commandId, "msg.commandId", `give a number, or a text of at most ${LONGEST_COMMAND_ID} characters`);
  }
  // A list of lists that is split twice has an index at each level.
  const indexes: number[] = [];
  for (let level: unknown = parts; isRecord(level) && indexes.length < 8; level = level.parts)
    indexes.push(Number(level.index));
  return commandIds.once(
    JSON.stringify([nodeId, deviceId, id, indexes]),
    msg._msgid,
    stroke,
    () => job.details.skipped === true,
  );
}
