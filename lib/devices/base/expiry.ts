import { LhError } from "../../errors";
import { texts } from "./device-texts";
import type { Job } from "./job";

/** Refuses work whose message has expired. The time comes from outside, so it is the wall clock's. */
export function assertNotExpired({ expiresAt }: Job): void {
  if (expiresAt !== undefined && Date.now() > expiresAt) throw new LhError("EXPIRED", texts.expired());
}
