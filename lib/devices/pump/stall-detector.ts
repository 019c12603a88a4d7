/** The slowest plunger moves 1 µL/s, so in this time it gains 3 µL. Less than a sixth of that is jitter. */
const STALL = { ms: 3000, leastProgressUl: 0.5 };

/** Tells a plunger that is merely slow from one that says "moving" and gets nowhere. */
export class StallDetector {
  private reached?: { low: number; high: number; mixLeft: number; at: number };

  /** Only in a mix is it progress to return to an earlier position. */
  constructor(private readonly mayTurnBack = false) {}

  hasStalled(held: number, mixLeft: number, now: number): boolean {
    const { reached } = this;
    const isSameCycle = reached?.mixLeft === mixLeft;
    if (isSameCycle && Math.max(reached.low - held, held - reached.high) <= STALL.leastProgressUl) {
      return now - reached.at > STALL.ms;
    }
    const range = isSameCycle && !(this.mayTurnBack && mixLeft > 0) ? [reached.low, reached.high, held] : [held];
    this.reached = { low: Math.min(...range), high: Math.max(...range), mixLeft, at: now };
    return false;
  }
}
