import type { Audit, IdClaim } from "../../audit";
import type { Details } from "../../details";
import { LhError } from "../../errors";
import { render, type Language, type Text } from "../../phrase";
import { texts } from "./job-texts";

export type Progress =
  | { is: "waiting" }
  | { is: "armed" }
  | { is: "moving"; share?: number }
  | { is: "temperature"; measured: number; target: number }
  | { is: "steps"; done: number; of: number; waitsFor?: string };

export function deployError(): LhError {
  return new LhError("CANCELLED", texts.deploy());
}

/** The work that one message asks of a device. */
export class Job {
  /** What is known so far. It becomes `msg.lh`, also on failure. */
  readonly details: Details = {};
  /** The language of `details.warning`. */
  language: Language = "en-US";
  /** Epoch ms. Past it, a stroke or write that has not begun is `EXPIRED`. */
  expiresAt?: number;
  /** What the journal records beside the job's strokes and writes. */
  readonly audit: Audit = {};
  /** The volume that was asked for, where air or a correction makes the stroke differ from it. */
  asked?: number | "all";
  /** Set where the message has a `commandId` that guards this work. */
  idClaim?: IdClaim;
  channel = 1;
  /** The token of the reservation that the message holds on this device. */
  reservation?: string;
  /** Cancelled by a stop, not by a deploy or a failure. */
  stopped = false;
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;

  constructor(readonly report: (progress: Progress) => void = () => undefined) {}

  cancel(reason: LhError): void {
    this.controller.abort(reason);
  }

  warn(text: Text): void {
    const warning = render(text, this.language);
    const earlier = this.details.warning;
    this.details.warning = typeof earlier === "string" ? `${earlier} ${warning}` : warning;
  }
}
