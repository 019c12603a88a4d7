/** Keeps the learned curves of each check curve node, as plain JSON. The node checks what it reads. */
export interface CurveStore {
  /** Undefined where nothing was ever saved for the node. */
  load(nodeId: string): Promise<unknown>;
  save(nodeId: string, references: unknown): Promise<void>;
}

/** A store that ends with the process. */
export class VolatileCurveStore implements CurveStore {
  private readonly byNode = new Map<string, unknown>();

  load(nodeId: string): Promise<unknown> {
    return Promise.resolve(this.byNode.get(nodeId));
  }

  save(nodeId: string, references: unknown): Promise<void> {
    this.byNode.set(nodeId, references);
    return Promise.resolve();
  }
}
