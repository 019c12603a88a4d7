import type { Notes } from "../../journal/record";
import type { PumpJournal } from "../journalling/pump-journal";
import { pumpKeys, WORK_NOTES, type Disturbance } from "../journalling/pump-keys";
import { holdsLiquid, type Plan, type Progress } from "./progress";

/** All that a run needs to go on without its file, as the journal keeps it. */
export interface RunNote {
  runId: string;
  plan: Plan;
  columns: Record<string, string>;
  /** The probe board's name. */
  probe?: string;
  /** Absent for a run without hand-offs. */
  handOffS?: number;
  /** The id of the node that started it, whose hand-offs the flow answers. */
  origin?: string;
}

/** A run's progress, with what only a run has. */
export interface ProgressNote {
  progress: Progress;
  /** The rows before this one have been announced to the flow. */
  announced: number;
  /** The time that it has been running. */
  seconds: number;
  isPaused?: true;
}

/** A row that a person chose to skip, and the µL that it had provably got. */
export interface SkippedRow {
  row: number;
  delivered: number;
}

/** The unfinished run of one pump, read from the journal's notes. */
export class StoredRun {
  readonly runId: string;
  readonly plan: Plan;

  constructor(
    private readonly log: PumpJournal,
    readonly note: RunNote,
  ) {
    this.runId = note.runId;
    this.plan = note.plan;
  }

  static of(log: PumpJournal): StoredRun | undefined {
    const note = log.journal.get<RunNote>(log.keys.run);
    // Damage can leave a plan without its progress, and that must not pass for a run that has not begun.
    return note && log.journal.get(log.keys.progress) ? new StoredRun(log, note) : undefined;
  }

  get state(): ProgressNote {
    return this.read<ProgressNote>("progress") as ProgressNote;
  }

  get progress(): Progress {
    return this.state.progress;
  }

  get skipped(): SkippedRow[] {
    return this.read("skipped") ?? [];
  }

  /** The pump's position after the run's last proved stroke. */
  get position(): number | undefined {
    return this.read("position");
  }

  get disturbance(): Disturbance | undefined {
    return this.read("disturbed");
  }

  /** Whether its liquid may still be in the tip. */
  get holdsLiquid(): boolean {
    const { disturbance } = this;
    return holdsLiquid(this.plan, this.progress) && !disturbance?.emptied && !disturbance?.wasEmptied;
  }

  /** The notes that forget the run. */
  get removal(): Notes {
    const { keys } = this.log;
    return Object.fromEntries(WORK_NOTES.filter((name) => name !== "leftover").map((name) => [keys[name], null]));
  }

  private read<Value>(name: (typeof WORK_NOTES)[number]): Value | undefined {
    return this.log.journal.get(this.log.keys[name]);
  }
}

/**
 * Moves unfinished work to the pump's new port, since an adapter may come back from a restart under another name.
 * A stroke that was open on the old port is not settled here, because nothing proves that this is the same pump.
 */
export function followPump(log: PumpJournal): void {
  const { journal, keys, place, pump } = log;
  const key = `place of ${pump.id ?? pump.name} ${pump.model.name} ${pump.address}`;
  const before = journal.get<string>(key);
  if (pump.bus.simulated || before === place) return;
  const old = before === undefined ? undefined : pumpKeys(before);
  const hasWork = (of: typeof keys): boolean => (journal.get(of.run) ?? journal.get(of.leftover)) !== undefined;
  if (!old || !hasWork(old) || hasWork(keys)) return journal.note({ [key]: place });
  const moved = WORK_NOTES.flatMap((name): [string, unknown][] => [
    [keys[name], journal.get(old[name]) ?? null],
    [old[name], null],
  ]);
  const open = journal.get<object>(old.stroke);
  journal.note({
    ...Object.fromEntries(moved),
    ...(open && { [old.stroke]: { ...open, isUnprovable: true } }),
    [key]: place,
  });
}
