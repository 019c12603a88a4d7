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
  error?: unknown;
}

export interface StrokeHooks {
  /** Awaited once, as the last step before the first send. If it rejects, nothing is sent. */
  beforeSend?: (intent: StrokeIntent) => Promise<void> | void;
  /** Called once if `beforeSend` succeeded, as soon as the outcome is known. */
  onEnd?: (end: StrokeEnd) => void;
}

/** Calls the hooks of one stroke, and gives its end to just those that have had its beginning. */
export class HookCalls {
  private readonly begun: StrokeHooks[] = [];

  constructor(
    private readonly hooks: StrokeHooks[],
    private readonly job: Job,
  ) {}

  async beforeSend(intent: StrokeIntent): Promise<void> {
    for (const hooks of this.hooks) {
      await hooks.beforeSend?.(intent);
      this.begun.push(hooks);
    }
  }

  /** A hook that throws must not turn a stroke that ran into an error that says it did not. */
  onEnd(end: StrokeEnd): void {
    for (const hooks of this.begun.splice(0)) {
      try {
        hooks.onEnd?.(end);
      } catch (error) {
        this.job.warn(texts.endNotRecorded({ cause: textOfError(error) }));
      }
    }
  }
}
