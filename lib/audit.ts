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
  /** What a stroke of a transfer was for. */
  purpose?: "air" | "draw" | "deliver" | "mix" | "return" | "discard";
}
