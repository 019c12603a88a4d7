import { randomUUID } from "node:crypto";
import type { Ending, Route } from "../../audit";
import type { Job } from "../../devices/base/job";
import type { Pump } from "../../devices/pump/pump";
import { LhError, mayHaveMoved } from "../../errors";
import { readWhole } from "../../input/quantity";
import type { Notes } from "../../journal/record";
import { planTransfer, type Technique } from "../../liquid/transfer-plan";
import type { StrokeCase } from "../journalling/consequences";
import { actionOf, outcomeOf } from "../journalling/entries";
import type { OpenTransfer, PumpJournal } from "../journalling/pump-journal";
import { Executor, type Bookkeeping, type Equipment } from "./executor";
import { deliveredVolume, holdsLiquid, isComplete, startAt, type Plan, type Progress } from "./progress";
import { assertRoomFor, readReadyPump, withPump, type HoldOptions } from "./pump-hold";
import { StoredRun } from "./stored-run";
import { texts } from "./texts";

/** A technique as a user gives it. Without `maxLoad`, the tip holds what the pump does. */
export type TechniqueOptions = Partial<Technique>;

export interface TransferRequest extends Route, Equipment, HoldOptions {
  /** As people type it. */
  volume: unknown;
  repeat?: number;
  technique: TechniqueOptions;
}

/** Fills in the defaults, and holds each value to the pump. */
export function techniqueFor(pump: Pump, options: TechniqueOptions): Technique {
  const { capacity } = pump.model;
  const { maxLoad = capacity, mixVolume, multiDispense = false, liquid } = options;
  if (maxLoad > capacity) throw new LhError("CONFIG", texts.maxLoadTooLarge({ maxLoad, capacity }));
  const whole = (name: keyof Technique, min: number, value: unknown = min): number =>
    readWhole(value, name, { min, max: 65535 });
  return {
    maxLoad: whole("maxLoad", 1, maxLoad),
    leadingAir: whole("leadingAir", 0, options.leadingAir),
    trailingAir: whole("trailingAir", 0, options.trailingAir),
    mixCycles: whole("mixCycles", 0, options.mixCycles),
    mixVolume: mixVolume === undefined ? undefined : whole("mixVolume", 1, mixVolume),
    multiDispense,
    excess: whole("excess", 0, options.excess),
    liquid,
  };
}

/** Refuses to draw on top of liquid that failed work has left in the pump. */
export function assertNoLeftover({ journal, keys }: PumpJournal): void {
  if (journal.get(keys.leftover)) throw new LhError("UNFINISHED", texts.leftover());
}

/** Moves one volume as one unit of work, and gives that volume. `lh.delivered` is set however it ends. */
export async function transfer(log: PumpJournal, request: TransferRequest, job: Job): Promise<number> {
  const { pump, journal, keys } = log;
  const { from, to, fromPlate, toPlate, handOff } = request;
  Object.assign(job.details, { unit: "µL", delivered: 0 });
  const volume = readWhole(request.volume, "volume", { min: 1, max: Infinity, unit: "µL" });
  const repeat = readWhole(request.repeat ?? 1, "repeat", { min: 1, max: Infinity });
  const technique = techniqueFor(pump, { ...request.technique, multiDispense: false });
  const loads = planTransfer(volume, repeat, technique);
  const dose = { volume, from, to, fromPlate, toPlate };
  const plan: Plan = { loads, technique, doses: Array<typeof dose>(repeat).fill(dose) };
  request.probe?.assertUsable();
  Object.assign(job.audit, { from, to, fromPlate, toPlate, liquid: technique.liquid?.name });
  const action = actionOf(pump, job, "transfer", volume);
  const ownKey = keys.transfer + randomUUID().slice(0, 8);
  let executor: Executor | undefined;

  /** What is true if the process dies with this progress. */
  function notesFor(progress: Progress, strokeCase: StrokeCase): Notes {
    const delivered = deliveredVolume(plan, progress);
    const hasBegun = strokeCase !== "ifNotStarted" || executor?.hasMoved;
    const ending: Ending = isComplete(plan, progress)
      ? { outcome: "ok", payload: volume }
      : { outcome: strokeCase === "whileUnknown" ? "OUTCOME_UNKNOWN" : "INCOMPLETE", delivered };
    const entry = { ...action, outcome: hasBegun ? ending.outcome : "CANCELLED", delivered } as OpenTransfer["entry"];
    return {
      [keys.leftover]: holdsLiquid(plan, progress) || null,
      [ownKey]: { startId: journal.startId, entry } satisfies OpenTransfer,
      ...job.idClaim?.notesFor(hasBegun ? ending : undefined),
    };
  }

  let failure: unknown;
  try {
    await withPump(log, job, { ...request, handOffS: handOff?.timeoutS }, async (hold) => {
      assertNoLeftover(log);
      const run = StoredRun.of(log);
      if (run?.holdsLiquid) {
        throw new LhError("UNFINISHED", texts.runHoldsLiquid({ runId: run.runId }));
      }
      const state = await readReadyPump(log, job);
      assertRoomFor(plan, state);
      const books: Bookkeeping = {
        partOf: "transfer",
        notesFor,
        count: ({ load }) => ({ done: load, of: loads.length }),
      };
      const own = (executor = new Executor(log, plan, startAt(state.held), job, hold, request, books));
      hold.hasMoved = () => own.hasMoved;
      job.report({ is: "steps", done: 0, of: loads.length });
      await own.run();
    });
    return volume;
  } catch (error) {
    failure = error;
    throw error;
  } finally {
    const { delivered, heldBefore, held } = job.details;
    const ended = { ...action, ...outcomeOf(failure, job), delivered, heldBefore, held };
    const notes = mayHaveMoved(failure) ? log.withoutClaimOn((key) => key === ownKey) : {};
    journal.write({ type: "outcome", ...ended, notes: { ...notes, [ownKey]: null } });
    if (journal.get(keys.leftover)) void journal.flush();
  }
}
