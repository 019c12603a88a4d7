import type { Bus } from "../../lib/bus/bus";
import { traceLine } from "../../lib/operations/hardware-check";

const MOST_FRAMES = 100;
const LISTEN_MS = 3000;

/** The latest frames of each bus. Tracing costs time, so it listens only while an editor keeps asking. */
export class RecentFrames {
  private readonly byBus = new WeakMap<Bus, { lines: string[]; timer: NodeJS.Timeout }>();

  /** Oldest first. */
  of(bus: Bus): string[] {
    const known = this.byBus.get(bus);
    known?.timer.refresh();
    if (known) return known.lines;
    const lines: string[] = [];
    const unsubscribe = bus.traced.add((entry) => {
      if (lines.push(traceLine(entry)) > MOST_FRAMES) lines.shift();
    });
    const end = (): void => {
      unsubscribe();
      this.byBus.delete(bus);
    };
    this.byBus.set(bus, { lines, timer: setTimeout(end, LISTEN_MS).unref() });
    return lines;
  }
}
