import type { Job } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import type { Message } from "./message";
import { texts } from "./texts";
import { readTime } from "./time";

/** Gives the job the time in `msg.lhExpires`, and refuses a message that is already past it. */
export function applyExpiry({ lhExpires }: Message, job: Job): void {
  const expiresAt = (job.expiresAt = readTime(lhExpires, "msg.lhExpires"));
  if (expiresAt === undefined || Date.now() <= expiresAt) return;
  throw new LhError("EXPIRED", texts.expired({ time: new Date(expiresAt).toISOString() }));
}
