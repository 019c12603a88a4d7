import type { Job } from "../base/job";
import { sizeOf } from "./checked-endpoint";
import type { PumpModel } from "./commands";
import type { Volume } from "./stroke";
import { texts } from "./texts";
import { allowance } from "./travel";

/** Warns, once a job, of a pump that is smaller than its model. The manual's own pumps report more than theirs. */
export function warnIfSmaller(volume: Volume, { name, capacity }: PumpModel, job: Job): void {
  const found = sizeOf(volume);
  if (found <= 0 || found >= capacity - allowance(0, { capacity, tolerance: 0 })) return;
  const warning = texts.smallerThanModel({ found, capacity, model: name });
  if (!job.details.warning?.includes(warning.in(job.language))) job.warn(warning);
}
