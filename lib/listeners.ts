/** A typed event with any number of subscribers. */
export class Listeners<Event = void> {
  private readonly listeners = new Set<(event: Event) => void>();

  get any(): boolean {
    return this.listeners.size > 0;
  }

  /** Returns the function that unsubscribes. */
  add(listener: (event: Event) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  emit(event: Event): void {
    for (const listener of this.listeners) listener(event);
  }
}
