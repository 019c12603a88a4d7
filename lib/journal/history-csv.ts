import { setImmediate } from "node:timers/promises";
import type { Entry } from "./record";

/** Each column's heading, with its unit where it has one. */
const COLUMNS = {
  time: "time",
  device: "device",
  command: "command",
  value: "value",
  outcome: "outcome",
  channel: "channel",
  commanded: "commanded (µL)",
  delivered: "delivered (µL)",
  heldBefore: "heldBefore (µL)",
  held: "held (µL)",
  liquid: "liquid",
  probe: "probe",
  purpose: "purpose",
  fromPlate: "fromPlate",
  from: "from",
  toPlate: "toPlate",
  to: "to",
  line: "line",
  commandId: "commandId",
  runId: "runId",
  simulated: "simulated",
  settled: "settled",
  sent: "sent",
  message: "message",
  deviceId: "deviceId",
} satisfies Record<keyof Entry, string>;

/** Excel reads a file as UTF-8 only if it begins with this. */
const BYTE_ORDER_MARK = "\uFEFF";
/** A running stroke gets its turn after so many. */
const ROWS_AT_A_TIME = 200;
/** What a spreadsheet would run as a formula, also after a semicolon where that is its separator. */
const FORMULA = /(^|[;\r\n\t])(?=\s*[=+\-@＝＋－＠])/g;
/** What it would turn into a number or a date, and so change: `007`, `1E5`, `3-4`, or an id of 16 digits. */
const ALTERED = /^(0\d+|\d{12,}|\d*\.\d*0|[\d.]+e[+-]?\d+|\d+([-/:]\d+){1,2})$/i;

function cell(value: unknown): string {
  if (value === undefined) return "";
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const inert = ALTERED.test(text) ? `'${text}` : text.replace(FORMULA, "$1'");
  return /[",;\r\n\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The history as CSV in which users' text stays text: an apostrophe goes before what a spreadsheet would act on. */
export async function historyCsv(entries: readonly Entry[]): Promise<string> {
  const names = Object.keys(COLUMNS) as (keyof Entry)[];
  const rows = [BYTE_ORDER_MARK + Object.values(COLUMNS).join(",")];
  for (const entry of entries) {
    rows.push(names.map((name) => cell(entry[name])).join(","));
    if (rows.length % ROWS_AT_A_TIME === 0) await setImmediate();
  }
  return `${rows.join("\r\n")}\r\n`;
}
