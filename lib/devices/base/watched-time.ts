import type { Clock } from "../../clock";

/** The gap between readings that is assumed until some have been seen. */
const FIRST_GAP_MS = 200;
const REMEMBERED_GAPS = 5;
/** A gap counts as watched up to this many usual ones, and never beyond the longest. */
const USUAL_GAPS_ALLOWED = 3;
const LONGEST_WATCHED_GAP_MS = 3000;

/**
 * Splits the time between readings into what was watched and what was not, as during a stall or an outage.
 * What is usual is learned, since a reading takes 5 ms on CAN and can take a second on a slow, busy line.
 */
export class WatchedTime {
  private readonly gaps = Array<number>(REMEMBERED_GAPS).fill(FIRST_GAP_MS);
  private lastAt: number;

  constructor(private readonly clock: Clock) {
    this.lastAt = clock.now();
  }

  /** Call it after each reading, for the time since the one before. */
  lap(): { watchedMs: number; unwatchedMs: number } {
    const now = this.clock.now();
    const gap = now - this.lastAt;
    const usual = this.gaps.toSorted((a, b) => a - b)[Math.floor(REMEMBERED_GAPS / 2)] ?? FIRST_GAP_MS;
    const watchedMs = Math.min(gap, USUAL_GAPS_ALLOWED * usual, LONGEST_WATCHED_GAP_MS);
    this.lastAt = now;
    this.gaps.shift();
    this.gaps.push(gap);
    return { watchedMs, unwatchedMs: gap - watchedMs };
  }
}
