import type { Device } from "../../devices/base/device";
import type { Job } from "../../devices/base/job";
import { LhError, messageOf } from "../../errors";
import type { Journal } from "../../journal/journal";
import type { Action, Entry } from "../../journal/record";

/** What the job asks of the device, as the journal records it. */
export function actionOf(device: Device, job: Job, command: string, value?: unknown): Action {
  const { channel } = job.details;
  const { name, id: deviceId, bus } = device;
  return { device: name, deviceId, command, value, channel, ...job.audit, simulated: bus.simulated || undefined };
}

/** The outcome of an entry, and the words of its error or warning. */
export function outcomeOf(error: unknown, job: Job): Pick<Entry, "outcome" | "message"> {
  if (error === undefined) return { outcome: "ok", message: job.details.warning };
  return { outcome: error instanceof LhError ? error.code : "OUTCOME_UNKNOWN", message: messageOf(error) };
}

/** Tells the flow that its work went unrecorded. */
export function warnIfUnrecorded(journal: Journal, job: Job): void {
  const { fault, disk } = journal;
  if (fault && disk.isConfigured && !job.details.warning?.includes(fault.in(job.language))) job.warn(fault);
}

/** Records each write, `off` and stop of the device. Gives the function that ends this. */
export function recordWrites(device: Device, journal: Journal): () => void {
  return device.wrote.add(({ command, value, job, error }) => {
    journal.write({ type: "outcome", ...actionOf(device, job, command, value), ...outcomeOf(error, job) });
    warnIfUnrecorded(journal, job);
  });
}
