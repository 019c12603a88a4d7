import { crc32 } from "node:zlib";
import type { Audit } from "../audit";
import type { ErrorCode } from "../errors";

export const JOURNAL_FORMAT = 1;

/** Changes to what is remembered across a restart, by key. `null` forgets a key. */
export type Notes = Record<string, unknown>;

/** What was asked of a device. */
export interface Action extends Audit {
  device: string;
  /** The id of its config node, which outlasts a change of name. */
  deviceId?: string;
  command: string;
  value?: unknown;
  channel?: number;
  /** The µL that the pump was told to move, where air or a correction makes that differ from `value`. */
  commanded?: number;
  heldBefore?: number;
  simulated?: true;
}

/** One line of the history: an action, and how it ended. */
export interface Entry extends Action {
  time: string;
  outcome: "ok" | ErrorCode;
  held?: number;
  delivered?: number;
  /** The outcome was worked out afterwards, from the pump's position. */
  settled?: true;
  /** When an interrupted stroke was sent. `time` is when it got its outcome. */
  sent?: string;
  message?: string;
}

/** One line of a journal file. docs/journal.md describes the format. */
export type JournalRecord = { notes?: Notes } & (
  | { type: "header"; format: number }
  | { type: "notes" | "carried" | "ready" }
  | ({ type: "intent" } & Action)
  | ({ type: "outcome" } & Omit<Entry, "time">)
);

export type StoredRecord = JournalRecord & { time: string };

const CHECKSUM = /,"crc":"([0-9a-f]{8})"\}$/;
const CHECKSUM_LENGTH = ',"crc":"00000000"}'.length;

/** The record as a line. Its checksum shows a changed digit, which JSON alone would not. */
export function encodeRecord(time: string, { type, ...rest }: JournalRecord): string {
  const body = JSON.stringify({ time, type, ...rest }).slice(0, -1);
  return `${body},"crc":"${crc32(body).toString(16).padStart(8, "0")}"}\n`;
}

/** False for a line that is torn or damaged. */
export function isIntact(line: string): boolean {
  const text = line.trim();
  const checksum = CHECKSUM.exec(text.slice(-CHECKSUM_LENGTH))?.[1];
  return checksum !== undefined && parseInt(checksum, 16) === crc32(text.slice(0, -CHECKSUM_LENGTH));
}

/** For a line that is intact. */
export function decodeRecord(line: string): StoredRecord {
  return JSON.parse(`${line.trim().slice(0, -CHECKSUM_LENGTH)}}`) as StoredRecord;
}

const RECORD_END = /(?<=,"crc":"[0-9a-f]{8}"\})|(?=\{"time":"[^"]*","type":")/;

/** The intact records in a damaged line. A lost line end joins two, and must not cost both. */
export function salvage(line: string): string[] {
  return line.split(RECORD_END).filter(isIntact);
}

/** Whether a file's first line announces a later format. That may have another checksum, so none is asked for. */
export function isOfNewerFormat(firstLine: string): boolean {
  return Number(/"format":\s*(\d+)/.exec(firstLine)?.[1]) > JOURNAL_FORMAT;
}
