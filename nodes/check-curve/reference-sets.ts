import type { Node } from "node-red";
import type { Job } from "../../lib/devices/base/job";
import { curvesOf, merged, NO_REFERENCES, without, type References } from "../../lib/liquid/curves/references";
import type { CurveStore } from "../common/config/curve-store";
import { ReferenceStore } from "./reference-store";

/**
 * A node's curves, with those learned on the simulator kept apart: they must never judge a real stroke.
 * A simulated stroke uses its own profile where it has one, and else the real or imported one.
 */
export class ReferenceSets {
  private readonly real: ReferenceStore;
  private readonly simulated: ReferenceStore;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(node: Node, curves: CurveStore) {
    this.real = new ReferenceStore(node.id, curves, node.context());
    this.simulated = new ReferenceStore(`${node.id}-simulated`, curves);
  }

  /** One at a time, so that a slow store loses no update and messages keep their order. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  /** The references that judge a stroke of this profile. */
  async forStroke(isSimulated: boolean, profile: string): Promise<References> {
    const own = isSimulated ? await this.simulated.load() : NO_REFERENCES;
    return curvesOf(own, profile).length > 0 ? own : this.real.load();
  }

  /** Stores the profile's curves from `learned`. */
  async keep(isSimulated: boolean, profile: string, learned: References, job: Job): Promise<void> {
    const store = isSimulated ? this.simulated : this.real;
    await store.save(merged(await store.load(), [{ profile, curves: curvesOf(learned, profile) }]), job);
  }

  /** All profiles. Where both sets have one, it is the real one. */
  async all(): Promise<References> {
    return merged(await this.simulated.load(), (await this.real.load()).references);
  }

  async import({ references }: References, job: Job): Promise<void> {
    await this.real.save(merged(await this.real.load(), references), job);
    await this.simulated.save(without(await this.simulated.load(), ...references.map(({ profile }) => profile)), job);
  }

  /** Without a profile it forgets all, and so also mends a store that cannot be read. */
  async reset(profile: string | undefined, job: Job): Promise<void> {
    for (const store of [this.real, this.simulated]) {
      await store.save(profile === undefined ? NO_REFERENCES : without(await store.load(), profile), job);
    }
  }
}
