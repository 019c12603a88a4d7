import { promisify } from "node:util";
import type { Node } from "node-red";
import type { Job } from "../../lib/devices/base/job";
import { LhError, textOfError } from "../../lib/errors";
import { NO_REFERENCES, readReferences, type References } from "../../lib/liquid/curves/references";
import { texts } from "../common/action/texts";
import type { CurveStore } from "../common/config/curve-store";

const CONTEXT_KEY = "references";

/**
 * One node's learned curves. They live in the curve store, because with its default settings Node-RED deletes a node's
 * context on a deploy. The context gets a copy, and is read where the store has nothing, so that curves in a
 * persistent context store open too. Its callback forms work with every store, also one with no cache.
 */
export class ReferenceStore {
  private turn: Promise<unknown> = Promise.resolve();
  /** What was loaded last, and what was read from it. */
  private last?: { stored: unknown; known: References };

  constructor(
    private readonly node: Node,
    private readonly curves: CurveStore,
  ) {}

  /** One at a time, so that a slow store loses no update and messages keep their order. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  async load(): Promise<References> {
    try {
      const stored =
        (await this.curves.load(this.node.id)) ??
        (await promisify<unknown>((done) => this.node.context().get(CONTEXT_KEY, done))());
      if (stored === undefined || stored === null) return NO_REFERENCES;
      if (stored !== this.last?.stored) this.last = { stored, known: readReferences(stored, texts.storedReferences()) };
      return this.last.known;
    } catch (cause) {
      throw new LhError("CONFIG", texts.unreadableReferences({ cause: textOfError(cause) }), { cause });
    }
  }

  async save(known: References, job: Job): Promise<void> {
    await promisify((done: (error: Error) => void) => this.node.context().set(CONTEXT_KEY, known, done))();
    await this.curves.save(this.node.id, known).catch((cause: Error) => job.warn(texts.curvesNotSaved({ cause })));
    this.last = { stored: known, known };
  }
}
