import { promisify } from "node:util";
import type { NodeContext } from "node-red";
import type { Job } from "../../lib/devices/base/job";
import { LhError, textOfError } from "../../lib/errors";
import { NO_REFERENCES, readReferences, type References } from "../../lib/liquid/curves/references";
import { texts } from "../common/action/texts";
import type { CurveStore } from "../common/config/curve-store";

const CONTEXT_KEY = "references";

/**
 * One set of learned curves. It lives in the curve store, because with its default settings Node-RED deletes a node's
 * context on a deploy. The context gets a copy, and is read where the store has nothing, so that curves in a
 * persistent context store open too. Its callback forms work with every store, also one with no cache.
 */
export class ReferenceStore {
  /** What was loaded last, and what was read from it. */
  private last?: { stored: unknown; known: References };

  constructor(
    private readonly id: string,
    private readonly curves: CurveStore,
    private readonly context?: NodeContext,
  ) {}

  async load(): Promise<References> {
    const { context } = this;
    try {
      const stored =
        (await this.curves.load(this.id)) ??
        (context && (await promisify<unknown>((done) => context.get(CONTEXT_KEY, done))()));
      if (stored === undefined || stored === null) return NO_REFERENCES;
      if (stored !== this.last?.stored) this.last = { stored, known: readReferences(stored, texts.storedReferences()) };
      return this.last.known;
    } catch (cause) {
      throw new LhError("CONFIG", texts.unreadableReferences({ cause: textOfError(cause) }), { cause });
    }
  }

  async save(known: References, job: Job): Promise<void> {
    const { context } = this;
    if (context) await promisify((done: (error: Error) => void) => context.set(CONTEXT_KEY, known, done))();
    await this.curves.save(this.id, known).catch((cause: Error) => job.warn(texts.curvesNotSaved({ cause })));
    this.last = { stored: known, known };
  }
}
