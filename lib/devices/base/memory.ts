/** What must be remembered of one physical device beyond a deploy. Values are plain JSON. */
export interface Memory {
  get<Value>(key: string): Value | undefined;
  /** `get` sees the value at once. The promise says when it would also outlive a crash, and never rejects. */
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): void;
}

/** A memory that ends with the process. */
export class VolatileMemory implements Memory {
  private readonly values = new Map<string, unknown>();

  get<Value>(key: string): Value | undefined {
    return this.values.get(key) as Value | undefined;
  }

  set(key: string, value: unknown): Promise<void> {
    this.values.set(key, value);
    return Promise.resolve();
  }

  delete(key: string): void {
    this.values.delete(key);
  }
}
