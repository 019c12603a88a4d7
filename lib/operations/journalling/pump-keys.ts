import { OPEN_STROKE } from "../../journal/open-stroke";

/** The notes that belong to a pump's unfinished work, and follow it to another port. */
export const WORK_NOTES = ["leftover", "run", "progress", "skipped", "position", "disturbed"] as const;

/** The keys of one pump's notes in the journal. docs/journal.md says what each holds. */
export type PumpKeys = Record<(typeof WORK_NOTES)[number] | "stroke" | "transfer" | "lastRun", string>;

/** Strokes that were no part of an unfinished run have been made on its pump. */
export interface Disturbance {
  /** The last of them was a home or a dispense of `all`, and it finished. */
  emptied: boolean;
  /** One of them emptied the pump, so the run's liquid is gone. */
  wasEmptied: boolean;
}

/** `place` names the physical pump: its port, wire and address. */
export function pumpKeys(place: string): PumpKeys {
  const work = Object.fromEntries(WORK_NOTES.map((name) => [name, `${name} ${place}`]));
  return {
    ...(work as Record<(typeof WORK_NOTES)[number], string>),
    stroke: OPEN_STROKE + place,
    transfer: `transfer ${place} `,
    lastRun: `last run ${place}`,
  };
}
