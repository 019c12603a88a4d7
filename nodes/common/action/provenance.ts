import { LhError } from "../../../lib/errors";
import { isRecord, type Message } from "./message";

/** `msg.lh.result`: the number that one of our nodes put in the payload, and what it was. */
export interface Provenance {
  command: unknown;
  value: number;
  unit?: string;
}

export function resultOf(command: unknown, value: unknown, unit?: string): Provenance | undefined {
  return typeof value === "number" ? { command, value, unit } : undefined;
}

/** Defined while the payload is still that number, whatever nodes it has passed through since. */
export function provenanceOf({ lh, payload }: Message): Provenance | undefined {
  const result = isRecord(lh) ? lh.result : undefined;
  return isRecord(result) && typeof payload === "number" && result.value === payload
    ? (result as unknown as Provenance)
    : undefined;
}

const KINDS: Record<string, string> = { µL: "a volume", "°C": "a temperature", K: "a difference of temperatures" };

/** A reading never becomes a dose by accident. */
export function assertPayloadIs(unit: string | undefined, msg: Message): void {
  const kind = KINDS[unit ?? ""];
  const source = kind && provenanceOf(msg);
  if (!source || source.unit === unit) return;
  const mixUp = `msg.payload is still the ${source.value} that ${String(source.command)} gave, which is not ${kind}`;
  throw new LhError("INVALID_INPUT", `${mixUp}. Set the value in this node, or give that node another output.`);
}
