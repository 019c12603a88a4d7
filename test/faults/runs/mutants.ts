import { PumpJournal } from "../../../lib/operations/journalling/pump-journal";
import { Executor } from "../../../lib/operations/transfers/executor";
import { Runs } from "../../../lib/operations/transfers/runs";
import { Probe } from "../../../lib/devices/probe/probe";
import { Journal } from "../../../lib/journal/journal";

/** Mistakes that the simulation of runs must catch: a class, one of its methods, and what replaces that. */
export const RUN_MUTANTS = {
  /** An interrupted stroke is not held against the pump's position. */
  "no-settling": [PumpJournal, "settleNow", () => async () => undefined],
  /** An interrupted stroke is taken not to have begun. */
  "interrupted-is-undone": [
    PumpJournal,
    "recordFinding",
    (record) =>
      function (open, finding) {
        record.call(this, open, { ...finding, notes: open.ifNotStarted });
      },
  ],
  /** A doubtful row is repeated unasked. */
  "repeat-unasked": [
    Runs,
    "resume",
    (resume) =>
      function (request, job) {
        return resume.call(this, { ...request, doubtful: "repeat" }, job);
      },
  ],
  /** A resume takes the needle to be where it was left. */
  "no-repeated-hand-off": [
    Executor,
    "goTo",
    (goTo) =>
      function (place) {
        if (this.progress.step > 0) this.place ??= place;
        return goTo.call(this, place);
      },
  ],
  /** A stroke goes out before its intent is on the disk. */
  "no-flush": [Journal, "flush", () => async () => true],
  /** A stroke counts although the probe board has an alarm. */
  "clog-ignored": [Probe, "readClogEvidence", () => async () => "ok"],
} as const;

export type RunMutantName = keyof typeof RUN_MUTANTS;

export async function withRunMutant<Result>(name: RunMutantName, work: () => Promise<Result>): Promise<Result> {
  const [{ prototype }, method, mutate] = RUN_MUTANTS[name];
  const original = prototype[method];
  if (typeof original !== "function") throw new Error(`${prototype.constructor.name} has no ${method} to mutate.`);
  prototype[method] = mutate(original);
  return work().finally(() => (prototype[method] = original));
}
