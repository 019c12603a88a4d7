import { types } from "node:util";
import { isBlank, readText, refusal } from "../../../lib/input/quantity";
import { texts } from "./texts";

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:[.,]\d{1,9})?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Epoch ms, or NaN. `Date.parse` alone would guess at "1/2/2030", and take 30 February for a day in March. */
function epochMsOf(input: unknown, timeOfBareDate: string): number {
  if (typeof input === "number" || types.isDate(input)) return new Date(input).getTime();
  const text = readText(input) ?? "";
  if (/^\d{1,16}$/.test(text)) return new Date(Number(text)).getTime();
  const [, day, time = timeOfBareDate, zone = ""] = ISO_8601.exec(text) ?? [];
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(-2))) return NaN;
  return Date.parse(`${day}T${time.replace(",", ".")}${zone.length === 3 ? `${zone}:00` : zone.toUpperCase()}`);
}

/** ISO 8601 or epoch ms, as epoch ms. A time without a zone is the computer's own. */
export function readTime(input: unknown, what: string, bareDate: "start" | "end" = "start"): number | undefined {
  if (isBlank(input)) return undefined;
  const time = epochMsOf(input, bareDate === "start" ? "00:00" : "23:59:59.999");
  if (Number.isNaN(time)) throw refusal(input, what, texts.giveTime());
  return time;
}
