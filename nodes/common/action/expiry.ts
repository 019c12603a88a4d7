import { types } from "node:util";
import type { Job } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import { isBlank, readText, refusal } from "../../../lib/input/quantity";
import type { Message } from "./message";
import { texts } from "./texts";

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,]\d{1,9})?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Epoch ms, or NaN. `Date.parse` alone would guess at "1/2/2030", and take 30 February for a day in March. */
function epochMsOf(input: unknown): number {
  if (typeof input === "number" || types.isDate(input)) return new Date(input).getTime();
  const text = readText(input) ?? "";
  if (/^\d{1,16}$/.test(text)) return new Date(Number(text)).getTime();
  const [, day, time = "00:00", zone = ""] = ISO_8601.exec(text) ?? [];
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(-2))) return NaN;
  return Date.parse(`${day}T${time.replace(",", ".")}${zone.length === 3 ? `${zone}:00` : zone.toUpperCase()}`);
}

/** Gives the job the time in `msg.lhExpires`, and refuses a message that is already past it. */
export function applyExpiry({ lhExpires }: Message, job: Job): void {
  if (isBlank(lhExpires)) return;
  const expiresAt = epochMsOf(lhExpires);
  if (Number.isNaN(expiresAt)) throw refusal(lhExpires, "msg.lhExpires", texts.giveTime());
  job.expiresAt = expiresAt;
  if (Date.now() > expiresAt) throw new LhError("EXPIRED", texts.expired({ time: new Date(expiresAt).toISOString() }));
}
