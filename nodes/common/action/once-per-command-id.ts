import { randomUUID } from "node:crypto";
import type { Job } from "../../../lib/devices/base/job";
import { isBlank, readText, refusal } from "../../../lib/input/quantity";
import type { DeviceNode } from "../config/device-directory";
import type { Setup } from "../register";
import { isRecord, type Message } from "./message";
import { texts } from "./texts";

const LONGEST_COMMAND_ID = 200;
const DEEPEST_SPLIT = 8;

/** One delivery of a command to a device. */
export interface Delivery {
  msg: Message;
  job: Job;
  deviceNode: DeviceNode;
}

/**
 * Runs the work unless another message with this `commandId` has. A stroke that provably did not move frees its id.
 * A write that adds to what the device holds gives `mayHaveWritten`: it keeps its id after any failure for which that
 * is true, and unlike a stroke it does not run again for the same message.
 */
export function oncePerCommandId<Result>(
  { node, state }: Setup,
  { msg, job, deviceNode }: Delivery,
  work: () => Promise<Result>,
  mayHaveWritten?: (job: Job) => boolean,
): Promise<Result> {
  const { commandId, parts } = msg;
  if (isBlank(commandId)) return work();
  const id = typeof commandId === "number" ? String(commandId) : readText(commandId);
  if (id === undefined || id.length > LONGEST_COMMAND_ID) {
    throw refusal(commandId, "msg.commandId", texts.giveCommandId({ longest: LONGEST_COMMAND_ID }));
  }
  // A list of lists that is split twice has an index at each level.
  const indexes: number[] = [];
  for (let level: unknown = parts; isRecord(level) && indexes.length < DEEPEST_SPLIT; level = level.parts)
    indexes.push(Number(level.index));
  const key = JSON.stringify([node.id, deviceNode.id, deviceNode.isSimulated, id, indexes]);
  if (!mayHaveWritten) return state.commandIds.once(key, msg._msgid, work, () => job.details.skipped === true);

  const keepingTheId = async (): Promise<{ outcome: Promise<Result> }> => {
    const outcome = work();
    await outcome.catch((error: unknown) => {
      if (!mayHaveWritten(job)) throw error;
    });
    return { outcome };
  };
  return state.commandIds.once(key, randomUUID(), keepingTheId).then(({ outcome }) => outcome);
}
