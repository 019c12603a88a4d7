import { textOfError } from "../../errors";
import type { Job } from "../base/job";
import type { IdleState, Stroke } from "./stroke";
import { texts } from "./texts";

/** A stroke that is about to be sent, with all that is needed to settle it after a crash. */
export interface StrokeIntent {
  stroke: Stroke;
  before: IdleState;
}

export interface StrokeEnd {
  /** Absent where the plunger was not seen to come to rest. */
  after?: IdleState;
  /** The plunger provably made the whole stroke, even if there is an error, such as `CLOG`. */
  plungerFinished: boolean;
  /** A probe was given, but did not provably watch the whole stroke. */
  unwatched?: true;
  error?: unknown;
}

export interface Settlement {
  is: "finished" | "not-started" | "unknown";
  after: IdleState;
}

/** Says what became of an interrupted stroke, for work that has its turn at the pump. */
export type Settle = (intent: StrokeIntent) => Promise<Settlement>;

export interface StrokeHooks {
  /** Awaited once, as the last step before the first send. If it rejects, nothing is sent. */
  beforeSend?: (intent: StrokeIntent) => Promise<void> | void;
  /** Called once if `beforeSend` succeeded, as soon as the outcome is known. */
  onEnd?: (end: StrokeEnd) => void;
}

/** The hooks of one who follows every stroke of a pump, as the journal does. */
export interface StrokeObserver extends StrokeHooks {
  /** Awaited first in the stroke's turn, before anything is read or armed. If it rejects, the stroke fails. */
  atTurn?: (settle: Settle) => Promise<void> | undefined;
  /** The stroke has failed or been cancelled without `beforeSend` having succeeded. */
  onNotSent?: (error: unknown) => void;
}

/** Calls the hooks of one stroke, and gives its end to just those that have had its beginning. */
export class HookCalls {
  private readonly begun: StrokeHooks[] = [];

  constructor(
    private readonly own: StrokeHooks,
    private readonly observer: StrokeObserver,
    private readonly job: Job,
  ) {}

  async beforeSend(intent: StrokeIntent): Promise<void> {
    for (const hooks of [this.own, this.observer]) {
      await hooks.beforeSend?.(intent);
      this.begun.push(hooks);
    }
  }

  onEnd(end: StrokeEnd): void {
    for (const hooks of this.begun) this.guarded(() => hooks.onEnd?.(end));
  }

  onFailure(error: unknown): void {
    if (!this.begun.includes(this.observer)) this.guarded(() => this.observer.onNotSent?.(error));
  }

  /** A hook that throws must not change the stroke's outcome. */
  private guarded(call: () => void): void {
    try {
      call();
    } catch (error) {
      this.job.warn(texts.endNotRecorded({ cause: textOfError(error) }));
    }
  }
}
