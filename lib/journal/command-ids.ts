import type { Ending, IdClaim } from "../audit";
import type { FirstDelivery } from "../details";
import { LhError, mayHaveMoved } from "../errors";
import type { Journal } from "./journal";
import type { Notes } from "./record";
import { texts } from "./texts";

export const REMEMBER_MS = 60 * 60 * 1000;
/** An hour of 27 strokes a second. Past it strokes are refused, since forgetting an id could dose twice. */
export const MAX_COMMAND_IDS = 100_000;
const RUNNING_TIME_NOTE_MS = 5 * 60 * 1000;
export const ID_PREFIX = "id ";
const RUNNING_TIME = "running time";

/** `at` is in running time: the ms for which Node-RED has run, over all its starts. */
type IdNote = FirstDelivery & { at: number };

/** What this process knows of an id beyond its note. */
interface Delivery {
  /** Absent for an id from before this start. */
  messageId?: string;
  at: number;
  time: string;
  /** How many runs of the message are under way. */
  running: number;
}

/** A redelivered command. `first` says how its first delivery ended. */
export class DuplicateError extends LhError {
  constructor(
    readonly first: FirstDelivery,
    text: LhError["text"],
  ) {
    super("DUPLICATE", text);
  }
}

/**
 * Remembers which commands have run, so that a redelivered one does not run again. The hour counts only while
 * Node-RED runs: a client may wait out a long outage and resend, and a computer with no clock battery wakes in 1970.
 */
export class CommandIds {
  /** Every remembered id, oldest first. */
  private readonly deliveries = new Map<string, Delivery>();
  private readonly origin: number;
  private cancelTimer?: () => void;

  constructor(private readonly journal: Journal) {
    const own = new Map(journal.withPrefix<IdNote>(ID_PREFIX));
    const startedAt = runningTimeOf(own, journal.get(RUNNING_TIME));
    this.origin = journal.clock.now() - startedAt;
    for (const notes of journal.notesOfOtherWriters()) {
      const theirs = new Map([...notes].filter(([key]) => key.startsWith(ID_PREFIX))) as Map<string, IdNote>;
      for (const [key, note] of theirs) {
        const ageMs = journal.now() - Date.parse(note.time);
        if (own.has(key) || ageMs >= REMEMBER_MS) continue;
        own.set(key, { ...note, at: startedAt - Math.max(0, ageMs) });
        journal.changeUnrecorded({ [key]: own.get(key) });
      }
    }
    for (const [key, { at, time }] of [...own].sort(([, a], [, b]) => a.at - b.at)) {
      this.deliveries.set(key, { at, time, running: 0 });
    }
    this.keepTime();
  }

  /**
   * Runs the work unless another message has. The same message may come round again, as in a loop.
   * `endingOf` gives undefined for a result or an error that proves that nothing ran, which frees the id.
   */
  async once<Result>(
    id: string,
    messageId: string,
    work: (claim: IdClaim) => Promise<Result>,
    endingOf: (end: { result: Result } | { error: unknown }) => Ending | undefined = plainEnding,
  ): Promise<Result> {
    const key = ID_PREFIX + id;
    const delivery = this.take(key, messageId);
    let earlier: { note: unknown } | undefined;
    const notesFor = (ending?: Ending): Notes => {
      // Taken at the first stroke, since a clone of the message may have run while this one waited.
      earlier ??= { note: this.journal.get(key) ?? null };
      const time = new Date(this.journal.now()).toISOString();
      return { [key]: ending ? ({ ...ending, time, at: delivery.at } satisfies IdNote) : earlier.note };
    };
    const end = (ending: Ending | undefined): void => {
      if (ending || earlier) this.journal.note(notesFor(ending));
      if (--delivery.running === 0 && !this.journal.get(key)) this.deliveries.delete(key);
    };
    try {
      const result = await work({ notesFor });
      end(endingOf({ result }));
      return result;
    } catch (error) {
      end(endingOf({ error }));
      throw error;
    }
  }

  close(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    if (this.deliveries.size > 0) this.journal.note({ [RUNNING_TIME]: this.runningTime });
  }

  private get runningTime(): number {
    return Math.floor(this.journal.clock.now() - this.origin);
  }

  private take(key: string, messageId: string): Delivery {
    const at = this.runningTime;
    this.forgetBefore(at - REMEMBER_MS);
    const known = this.deliveries.get(key);
    const note = this.journal.get<IdNote>(key);
    if (known && known.messageId !== messageId) {
      if (known.running) throw new DuplicateError({ outcome: "running", time: known.time }, texts.stillRunning());
      if (note) throw duplicateOf(note);
    }
    if (!this.deliveries.delete(key) && this.deliveries.size >= MAX_COMMAND_IDS) {
      throw new LhError("QUEUE_FULL", texts.tooManyIds({ limit: MAX_COMMAND_IDS }));
    }
    const time = new Date(this.journal.now()).toISOString();
    const delivery = known?.messageId === messageId ? known : { messageId, at, time, running: 0 };
    delivery.at = at;
    delivery.running++;
    this.deliveries.set(key, delivery);
    this.keepTime();
    return delivery;
  }

  private forgetBefore(time: number): void {
    for (const [key, { at, running }] of this.deliveries) {
      if (at > time) break;
      if (running) continue;
      this.deliveries.delete(key);
      this.journal.changeUnrecorded({ [key]: null });
    }
  }

  /** Notes the running time while ids are remembered, so that they also age on a computer that is never shut down. */
  private keepTime(): void {
    if (this.cancelTimer || this.deliveries.size === 0) return;
    const noteTime = (): void => {
      this.cancelTimer = undefined;
      this.journal.note({ [RUNNING_TIME]: this.runningTime });
      this.forgetBefore(this.runningTime - REMEMBER_MS);
      this.keepTime();
    };
    this.cancelTimer = this.journal.clock.after(RUNNING_TIME_NOTE_MS, noteTime, true);
  }
}

function runningTimeOf(ids: Map<string, IdNote>, noted: unknown): number {
  let latest = Number(noted ?? 0);
  for (const { at } of ids.values()) latest = Math.max(latest, at);
  return latest;
}

function duplicateOf({ outcome, time, payload, delivered }: IdNote): DuplicateError {
  const first = {
    outcome,
    time,
    ...(payload !== undefined && { payload }),
    ...(delivered !== undefined && { delivered }),
  };
  return new DuplicateError(
    first,
    outcome === "ok" ? texts.ranBefore({ time }) : texts.failedBefore({ time, outcome }),
  );
}

/** A success has run, and so has a failure whose code does not promise that nothing moved. */
export function plainEnding(end: { result: unknown } | { error: unknown }): Ending | undefined {
  if ("result" in end) return { outcome: "ok" };
  if (!(end.error instanceof LhError)) return { outcome: "OUTCOME_UNKNOWN" };
  return mayHaveMoved(end.error) ? { outcome: end.error.code } : undefined;
}
