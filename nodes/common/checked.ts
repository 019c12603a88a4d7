/** A value, or the error that came in its place. With it a node that has a bad property still loads, and tells each message why it fails. */
export class Checked<Value> {
  readonly value?: Value;
  readonly error?: Error;

  constructor(make: () => Value) {
    try {
      this.value = make();
    } catch (error) {
      this.error = error as Error;
    }
  }

  get(): Value {
    if (this.error) throw this.error;
    return this.value as Value;
  }
}
