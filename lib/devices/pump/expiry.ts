import { LhError } from "../../errors";
import type { Job } from "../base/job";
import { queueTexts } from "./queue-texts";

export function assertNotExpired({ expiresAt = Infinity }: Job): void {
  if (Date.now() > expiresAt) throw new LhError("EXPIRED", queueTexts.expired());
}
