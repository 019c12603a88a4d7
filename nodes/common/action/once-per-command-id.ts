import type { Job } from "../../../lib/devices/base/job";
import { hasCode, LhError } from "../../../lib/errors";
import { isBlank, readText, refusal } from "../../../lib/input/quantity";
import { runOnce, type IdentifiedCommand } from "../../../lib/operations/journalling/once";
import { sentences } from "../../../lib/phrase";
import { dosingOf, type DeviceNode } from "../config/device-directory";
import type { Setup } from "../register";
import type { Outcome } from "./action";
import { isRecord, type Message } from "./message";
import { texts } from "./texts";

const LONGEST_ID = 200;
const DEEPEST_SPLIT = 8;

/** One delivery of a command to a device. */
export interface Delivery {
  msg: Message;
  job: Job;
  deviceNode: DeviceNode;
}

export interface IdRules extends Pick<IdentifiedCommand<unknown>, "mayHaveWritten"> {
  /** Tells apart the kinds of command that one node takes, where a client may give them the same id. */
  scope?: string;
}

/** `msg.commandId` or `msg.runId`, as text. */
export function idOf(msg: Message, property: "commandId" | "runId"): string | undefined {
  const given = msg[property];
  if (isBlank(given)) return undefined;
  const id = typeof given === "number" ? String(given) : readText(given);
  if (id !== undefined && id.length <= LONGEST_ID) return id;
  throw refusal(given, `msg.${property}`, texts.giveCommandId({ longest: LONGEST_ID }));
}

/** Puts the message's `commandId` beside its records in the journal, where it has a sound one. */
export function noteCommandId(msg: Message, job: Job): void {
  const { commandId } = msg;
  if (typeof commandId === "number" || (typeof commandId === "string" && commandId.length <= LONGEST_ID)) {
    job.audit.commandId = idOf(msg, "commandId");
  }
}

/** Runs the work unless another message with this `commandId` has. A stroke that provably did not move frees its id. */
export async function oncePerCommandId(
  { node, state }: Setup,
  { msg, job, deviceNode }: Delivery,
  work: () => Promise<Outcome | void>,
  { scope, mayHaveWritten }: IdRules,
): Promise<Outcome | void> {
  const id = (job.audit.commandId = idOf(msg, "commandId"));
  if (id === undefined) return work();
  // A list of lists that is split twice has an index at each level.
  const indexes: number[] = [];
  for (let level: unknown = msg.parts; isRecord(level) && indexes.length < DEEPEST_SPLIT; level = level.parts)
    indexes.push(Number(level.index));
  const command: IdentifiedCommand<Outcome | void> = {
    key: JSON.stringify([node.id, deviceNode.id, deviceNode.isSimulated, id, indexes, ...(scope ? [scope] : [])]),
    messageId: msg._msgid,
    payloadOf: (outcome) => outcome?.summary ?? outcome?.payload,
    mayHaveWritten,
  };
  try {
    return await runOnce(state.storage.commandIds, dosingOf(deviceNode).log, command, job, work);
  } catch (error) {
    // Split gives each part a new message id, so a second round looks just like a redelivery.
    if (!hasCode(error, "DUPLICATE") || indexes.length === 0) throw error;
    throw new LhError("DUPLICATE", sentences(error, texts.idInLoop()), { cause: error });
  }
}
