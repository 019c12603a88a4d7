/** A connection, as `PortClaims` sees it. */
export interface PortUser {
  readonly label: string;
  inUse(): boolean;
  /** Closes its link for the sake of `rival`, and resolves when the port is free. */
  yieldPort(rival: PortUser): Promise<void>;
  /** Tries again at once if it was refused a port. */
  reconsiderPort(): void;
}

/** Which bus holds which port. Two buses on one line would talk over each other and read each other's replies. */
export class PortClaims {
  /** Ports whose last bus closed in silence. A deploy does not empty a CAN adapter's queue, so the next bus must know. */
  readonly leftSilent = new Set<string>();
  private readonly holders = new Map<string, PortUser>();
  private readonly refused = new Set<PortUser>();

  /**
   * Claims a port under all of its names, in place of the user's last claim. Gives the `rival` that keeps the port, or
   * the promise that it is `freed` by holders that are not in use.
   */
  claim(user: PortUser, names: readonly string[]): { rival?: PortUser; freed?: Promise<unknown> } {
    this.forget(user);
    const holders = [...new Set(names.flatMap((name) => this.holders.get(name) ?? []))];
    const rival = holders.find((holder) => holder.inUse() || !user.inUse());
    if (rival) {
      this.refused.add(user);
      return { rival };
    }
    for (const holder of holders) {
      this.forget(holder);
      this.refused.add(holder);
    }
    for (const name of names) this.holders.set(name, user);
    return holders.length > 0 ? { freed: Promise.all(holders.map((holder) => holder.yieldPort(user))) } : {};
  }

  /** Whether a user that was refused the port would get it now. */
  isAvailable(user: PortUser, names: readonly string[]): boolean {
    return names.every((name) => {
      const holder = this.holders.get(name);
      return !holder || (user.inUse() && !holder.inUse());
    });
  }

  release(user: PortUser): void {
    this.forget(user);
    for (const waiting of [...this.refused]) waiting.reconsiderPort();
  }

  private forget(user: PortUser): void {
    this.refused.delete(user);
    for (const [name, holder] of this.holders) if (holder === user) this.holders.delete(name);
  }
}
