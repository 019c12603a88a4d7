import { randomUUID } from "node:crypto";
import type { Ending, IdClaim } from "../../audit";
import type { Job } from "../../devices/base/job";
import { LhError } from "../../errors";
import { DuplicateError, ID_PREFIX, plainEnding, type CommandIds } from "../../journal/command-ids";
import type { PumpJournal } from "./pump-journal";

/** The hold ends with its work. Its timer only starts between strokes, as in a hand-off that has its own. */
const LONGEST_HOLD_S = 604_800;

/** One delivery of a command that has an id. */
export interface IdentifiedCommand<Result> {
  /** The id, with all that tells this use of it from another: the node, the device, the part of a list. */
  key: string;
  /** The same message may come round again, as in a loop. */
  messageId: string;
  /** What a redelivery is told that it gave. It is kept for an hour, so it must be small. */
  payloadOf(result: Result): unknown;
  /**
   * For a write that adds to what the device holds. It keeps its id after any failure for which this is true,
   * and does not run again even for the same message.
   */
  mayHaveWritten?: (job: Job) => boolean;
}

/** Runs a pump's work unless another delivery of the command has. On `DUPLICATE`, `lh.first` says how that ended. */
export async function runOnce<Result>(
  ids: CommandIds,
  log: PumpJournal,
  command: IdentifiedCommand<Result>,
  job: Job,
  work: () => Promise<Result>,
): Promise<Result> {
  const { key, messageId, mayHaveWritten } = command;

  async function claimed(claim: IdClaim): Promise<Result> {
    job.idClaim = claim;
    if (mayHaveWritten) {
      log.journal.note(claim.notesFor({ outcome: "OUTCOME_UNKNOWN" }));
      await log.journal.flush();
    }
    return work();
  }

  function endingOf(end: { result: Result } | { error: unknown }): Ending | undefined {
    const { skipped, delivered } = job.details;
    if ("result" in end)
      return skipped === true ? undefined : { outcome: "ok", payload: command.payloadOf(end.result) };
    if (end.error instanceof LhError && mayHaveWritten?.(job)) return { outcome: end.error.code };
    const ending = plainEnding(end);
    return ending && { ...ending, delivered };
  }

  const guarded = (): Promise<Result> => ids.once(key, mayHaveWritten ? randomUUID() : messageId, claimed, endingOf);
  try {
    return await (ID_PREFIX + key in (log.unsettled?.ifNotStarted ?? {})
      ? afterSettling(log, job, guarded)
      : guarded());
  } catch (error) {
    if (error instanceof DuplicateError) job.details.first = error.first;
    throw error;
  }
}

/**
 * For the resend of a command whose own stroke a crash interrupted: whether it is a duplicate is known only once that
 * stroke is settled. It holds the pump meanwhile, so that no later message overtakes it.
 */
async function afterSettling<Result>(log: PumpJournal, job: Job, work: () => Promise<Result>): Promise<Result> {
  const { pump } = log;
  const outer = job.reservation;
  if (outer !== undefined && !pump.isReservedBy(job)) return work();
  const token = await pump.reserve(job, LONGEST_HOLD_S, { nested: true }).catch((error: LhError) => {
    // A stop or a lost link has dropped it. The id must still tell what is known, and nothing may run.
    job.cancel(error);
  });
  if (token === undefined) return work();
  job.reservation = token;
  try {
    await log.settle(job).catch(() => undefined);
    return await work();
  } finally {
    job.reservation = outer;
    pump.endReservation(token);
  }
}
