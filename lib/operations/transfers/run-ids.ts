import type { FirstDelivery } from "../../details";
import type { Job } from "../../devices/base/job";
import { DuplicateError } from "../../journal/command-ids";
import { DAY_MS } from "../../journal/files";
import type { Notes } from "../../journal/record";
import type { PumpJournal } from "../journalling/pump-journal";
import { texts } from "./texts";

const PREFIX = "run id ";

/** The ids of the runs on one pump, remembered for as long as the history is kept. */
export class RunIds {
  constructor(private readonly log: PumpJournal) {}

  /** On `DUPLICATE`, `lh.first` says how the id's run ended. */
  assertUnused(job: Job, runId: string, activeId?: string, unfinishedId?: string): void {
    const duplicate = this.duplicateOf(runId, activeId, unfinishedId);
    if (!duplicate) return;
    job.details.first = duplicate.first;
    throw duplicate;
  }

  private duplicateOf(runId: string, activeId?: string, unfinishedId?: string): DuplicateError | undefined {
    const { journal } = this.log;
    const oldest = journal.now() - journal.keepDays * DAY_MS;
    for (const [key, { time }] of journal.withPrefix<FirstDelivery>(PREFIX)) {
      if (Date.parse(time) >= oldest) break;
      journal.changeUnrecorded({ [key]: null });
    }
    const first = this.keysOf(runId)
      .map((key) => journal.get<FirstDelivery>(key))
      .find(Boolean);
    const time = first?.time ?? new Date(journal.now()).toISOString();
    if (runId === activeId) return new DuplicateError({ outcome: "running", time }, texts.alreadyRunning({ runId }));
    if (runId === unfinishedId)
      return new DuplicateError({ outcome: "INCOMPLETE", time }, texts.unfinishedRun({ runId }));
    return first && new DuplicateError(first, texts.runIdUsed({ runId, time }));
  }

  /** Without an outcome, the notes free the id. */
  notesFor(runId: string, outcome?: FirstDelivery["outcome"]): Notes {
    const time = new Date(this.log.journal.now()).toISOString();
    return Object.fromEntries(this.keysOf(runId).map((key) => [key, outcome ? { outcome, time } : null]));
  }

  /**
   * By the device, so that one list may run on two pumps. By both its id and its name, so that the run's id holds on
   * another port, under another name, and for a node that is made anew.
   */
  private keysOf(runId: string): string[] {
    const { name, id = name, bus } = this.log.pump;
    return [id, name].map((device) => PREFIX + JSON.stringify([device, bus.simulated, runId]));
  }
}
