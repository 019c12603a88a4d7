import { randomUUID } from "node:crypto";
import type { Clock } from "../../clock";
import type { Details } from "../../details";
import { LhError } from "../../errors";
import { readText, refusal } from "../../input/quantity";
import { readWell, type Well } from "../../input/well";
import type { Place } from "../../liquid/transfer-steps";
import type { Phrase } from "../../phrase";
import { texts } from "./texts";

/** A request to the flow to move the needle or the valve. */
export interface HandOff {
  payload: Pick<Place, "at" | "plate"> & Partial<Well>;
  /** Names this one step, for `lh-continue`. */
  step: string;
  /** The token with which the flow may use the pump meanwhile. */
  reservation: string;
  /** Of the stroke before it. */
  details: Details;
}

export function payloadOf({ at, plate, well }: Place): HandOff["payload"] {
  return { at, ...(plate !== undefined && { plate }), ...(well !== undefined && readWell(well)) };
}

/** A step that the flow has failed. */
export class StepFailure extends LhError {
  /** `isBadAspiration`: the flow has judged what the tip holds, and refused it. */
  constructor(
    text: Phrase,
    readonly isBadAspiration: boolean,
  ) {
    super("CANCELLED", text);
  }
}

/** The hand-offs that are waiting, so that any node in the flows can end one. */
export class HandOffs {
  private readonly waiting = new Map<string, (failure?: Error) => void>();
  private readonly senders = new Map<unknown, string>();

  /** Calls `send` with the step's name, and waits for the flow. */
  wait(clock: Clock, place: Place, timeoutS: number, signal: AbortSignal, send: (step: string) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const step = randomUUID();
      const end = (failure?: Error): void => {
        this.waiting.delete(step);
        this.senders.delete(step);
        cancelTimer();
        signal.removeEventListener("abort", onAbort);
        if (failure) reject(failure);
        else resolve();
      };
      const onAbort = (): void => end(signal.reason as Error);
      const cancelTimer = clock.after(timeoutS * 1000, () =>
        end(new LhError("TIMEOUT", texts.handOffLate({ at: place.at, seconds: timeoutS }))),
      );
      signal.addEventListener("abort", onAbort);
      this.waiting.set(step, end);
      try {
        send(step);
      } catch (error) {
        end(error as Error);
      }
    });
  }

  noteSender(step: string, sender: string): void {
    this.senders.set(step, sender);
  }

  /** Who sent the step, while it waits. */
  senderOf(step: unknown): string | undefined {
    return this.senders.get(step);
  }

  /** Lets the step's work go on, or fails it. */
  end(step: unknown, failure?: StepFailure): void {
    const end = this.waiting.get(readText(step) ?? "");
    if (!end) throw refusal(step, "msg.lhStep", texts.noSuchStep());
    end(failure);
  }
}
