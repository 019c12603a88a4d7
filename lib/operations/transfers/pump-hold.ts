import { assertNotExpired } from "../../devices/base/expiry";
import type { Job } from "../../devices/base/job";
import { notHomed } from "../../devices/pump/delivery";
import type { ReserveOptions } from "../../devices/pump/pump";
import { queueTexts } from "../../devices/pump/queue-texts";
import { isHomed, type IdleState } from "../../devices/pump/stroke";
import { LhError, mayHaveMoved, textOfError } from "../../errors";
import { peakOf, stepsOf } from "../../liquid/transfer-steps";
import { sentences } from "../../phrase";
import type { PumpJournal } from "../journalling/pump-journal";
import type { Plan } from "./progress";
import { texts } from "./texts";

/** The reservation under which a transfer or run works. */
export interface PumpHold {
  token: string;
  /** Aborts when the job is cancelled, or the reservation has been ended from outside. */
  signal: AbortSignal;
  /** Set by the work once it has an executor, so that a failure can be told as `INCOMPLETE`. */
  hasMoved?: () => boolean;
}

export type HoldOptions = Pick<ReserveOptions, "holder" | "alsoHolds">;

/** The reservation's own timer is only a last resort: each hand-off has its timeout, and one may follow a wash. */
const SPARE_S = 60;

/** Runs the work with the pump to itself, and frees the pump however the work ends. */
export async function withPump<Result>(
  log: PumpJournal,
  job: Job,
  options: HoldOptions & { handOffS?: number },
  work: (hold: PumpHold) => Promise<Result>,
): Promise<Result> {
  const { pump } = log;
  const outer = job.reservation;
  if (outer !== undefined && !pump.isReservedBy(job)) throw new LhError("CANCELLED", queueTexts.reservationEnded());
  const token = await pump.reserve(job, 2 * (options.handOffS ?? 0) + SPARE_S, { ...options, nested: true });
  const lost = new AbortController();
  const onCancel = (): void => lost.abort(job.signal.reason);
  const unsubscribe = pump.reservationChanged.add(() =>
    // After the stop or failure that ended it has cancelled the job with a better reason.
    queueMicrotask(() => !pump.isReservedBy(job) && lost.abort(new LhError("CANCELLED", texts.pumpTaken()))),
  );
  job.signal.addEventListener("abort", onCancel);
  job.reservation = token;
  const hold: PumpHold = { token, signal: lost.signal };
  let cancelWaiting: LhError | undefined;
  try {
    job.signal.throwIfAborted();
    assertNotExpired(job);
    await log.settle(job);
    const result = await work(hold);
    await pump.restoreLeftSpeeds(job).catch(() => undefined);
    return result;
  } catch (caught) {
    if (!hold.hasMoved?.()) throw caught;
    cancelWaiting = new LhError("CANCELLED", texts.workAheadFailed());
    throw log.unsettled ? withNeedleAdvice(caught, job) : asIncomplete(caught, job);
  } finally {
    unsubscribe();
    job.signal.removeEventListener("abort", onCancel);
    job.reservation = outer;
    pump.endReservation(token, cancelWaiting);
    // At once, while the probe's alarm still speaks of that stroke.
    if (log.unsettled) void log.recover();
  }
}

/** After a stroke has run, no code may promise that nothing moved. */
function asIncomplete(error: unknown, job: Job): LhError {
  if (mayHaveMoved(error)) return error;
  if (error instanceof LhError) job.details.cause = error.code;
  return new LhError("INCOMPLETE", texts.incomplete({ cause: textOfError(error) }), { cause: error });
}

/** The position will prove what the plunger did, but not where the needle was. */
function withNeedleAdvice(caught: unknown, job: Job): LhError {
  const error = asIncomplete(caught, job);
  return new LhError(error.code, sentences(error, texts.leaveNeedle()), { cause: error.cause });
}

/** Reads the pump, and refuses one that is not ready for strokes. */
export async function readReadyPump({ pump }: PumpJournal, job: Job): Promise<IdleState> {
  const state = await pump.readIdleState(job);
  job.details.heldBefore ??= state.held;
  Object.assign(job.details, { held: state.held, free: state.free });
  if (!isHomed(state)) throw notHomed();
  if (state.status === "collision") throw new LhError("NOT_HOMED", texts.collided());
  return state;
}

/** Refuses a plan whose largest load does not fit beside what the pump holds. */
export function assertRoomFor({ loads, doses, technique }: Plan, { held, free }: IdleState): void {
  if (free + 0.5 >= technique.maxLoad) return;
  const peak = loads.reduce((most, load) => Math.max(most, peakOf(stepsOf(load, doses, technique))), 0);
  if (peak > free + 0.5) throw new LhError("OVER_LIMIT", texts.noRoomInPump({ peak, held, free }));
}
