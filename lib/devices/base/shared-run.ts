/** Runs one task at a time. All who ask during a run share the next, so each gets a run that began after it asked. */
export class SharedRun {
  private last: Promise<unknown> = Promise.resolve();
  private next?: Promise<void>;

  constructor(private readonly task: () => Promise<void>) {}

  run(): Promise<void> {
    this.next ??= this.last.then(() => {
      this.next = undefined;
      return this.task();
    });
    this.last = this.next.catch(() => undefined);
    return this.next;
  }
}
