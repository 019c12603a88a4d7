import type { FirstDelivery } from "./details";

/** Where a dose comes from and goes to. */
export interface Route {
  from?: string;
  to?: string;
  fromPlate?: string;
  toPlate?: string;
}

/** What the journal records beside an action, so that an auditor can tell what it was for. */
export interface Audit extends Route {
  commandId?: string;
  runId?: string;
  /** The line of the worklist. */
  line?: number;
  liquid?: string;
  /** The probe board that watched the stroke. */
  probe?: string;
  /** What a stroke of a transfer was for. */
  purpose?: "air" | "draw" | "deliver" | "mix" | "return" | "discard";
}

/** How a command ended, as a redelivery is told. */
export type Ending = Omit<FirstDelivery, "time">;

/** One delivery's hold on its `commandId`. */
export interface IdClaim {
  /** The journal's notes that would say that it ended so. Without an ending, they say that it never ran. */
  notesFor(ending?: Ending): Record<string, unknown>;
}
