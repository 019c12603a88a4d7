import { promisify } from "node:util";
import type { NodeContext } from "node-red";
import { LhError, messageOf } from "../../lib/errors";
import { NO_REFERENCES, readReferences, type References } from "../../lib/liquid/curves/references";

const KEY = "references";

/** A node's references, in its context. The callback forms work with every store, also one with no cache. */
export class ReferenceStore {
  private turn: Promise<unknown> = Promise.resolve();
  /** What the store gave last, and what was read from it. */
  private last?: { stored: unknown; known: References };

  constructor(private readonly context: NodeContext) {}

  /** One at a time, so that a slow store loses no update and messages keep their order. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  async load(): Promise<References> {
    const stored = await promisify<unknown>((done) => this.context.get(KEY, done))();
    if (stored === undefined || stored === null) return NO_REFERENCES;
    try {
      if (stored !== this.last?.stored) this.last = { stored, known: readReferences(stored, "the stored references") };
      return this.last.known;
    } catch (error) {
      throw new LhError("CONFIG", `${messageOf(error)}. Send "reset" with no profile, then learn or import again.`);
    }
  }

  async save(known: References): Promise<void> {
    await promisify((done: (error: Error) => void) => this.context.set(KEY, known, done))();
    this.last = { stored: known, known };
  }
}
