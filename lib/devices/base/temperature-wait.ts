import { LhError } from "../../errors";
import type { Phrase } from "../../phrase";
import { texts } from "./heater-texts";
import type { TemperatureMonitor } from "./temperature-monitor";
import { WatchedTime } from "./watched-time";

export interface TemperatureWait {
  tolerance: number;
  holdS: number;
  timeoutS: number;
}

/** After this long unwatched, the temperature may have left the tolerance and come back, so the hold starts again. */
const RESTARTING_GAP_MS = 1500;
/** A shorter gap is one lost frame, and not worth a warning. */
const NOTABLE_GAP_MS = 500;
/** One long stall only restarts the hold. It takes this many to give up. */
const STALLS_TO_GIVE_UP = 3;

/**
 * Waits until the temperature has been seen within the tolerance for the whole hold. Only the time spent outside
 * the tolerance counts towards the timeout.
 */
export async function waitForTemperature(
  monitor: TemperatureMonitor,
  target: number,
  { tolerance, holdS, timeoutS }: TemperatureWait,
): Promise<void> {
  const time = new WatchedTime(monitor.clock);
  const stalls = { count: 0, ms: 0 };
  let outsideMs = 0;
  /** Undefined outside the tolerance. */
  let heldMs: number | undefined;
  for (; ; await monitor.pause()) {
    const measured = await monitor.poll(target);
    const { watchedMs, unwatchedMs } = time.lap();
    const seconds = Math.round((watchedMs + unwatchedMs) / 100) / 10;
    const isInside = Math.abs(measured - target) <= tolerance + 1e-9;
    if (heldMs === undefined) {
      outsideMs += watchedMs + unwatchedMs;
      heldMs = isInside ? 0 : undefined;
    } else if (!isInside) {
      monitor.warnOnce(texts.holdRestartedOutside());
      heldMs = undefined;
    } else if (unwatchedMs >= Math.min(RESTARTING_GAP_MS, Math.max(NOTABLE_GAP_MS, holdS * 500))) {
      monitor.warnOnce(texts.holdRestartedUnwatched({ seconds }));
      heldMs = 0;
      stalls.count++;
      stalls.ms += unwatchedMs;
    } else {
      if (unwatchedMs >= NOTABLE_GAP_MS) monitor.warnOnce(texts.holdExtended({ seconds }));
      heldMs += watchedMs;
    }

    if (heldMs !== undefined && heldMs >= holdS * 1000) return monitor.assertHeatsTo(target);
    let failure: Phrase | undefined;
    if (!isInside && outsideMs >= timeoutS * 1000) failure = texts.notSettled({ target, seconds: timeoutS, measured });
    if (stalls.count >= STALLS_TO_GIVE_UP && stalls.ms >= timeoutS * 1000) {
      failure = texts.tooFewReadings({ target, seconds: timeoutS });
    }
    if (!failure) continue;
    // A heater that is off is the cause to tell, rather than the time.
    await monitor.assertHeatsTo(target);
    // A runaway that has levelled off does not rise, and must not be left on either.
    await monitor.assertNotTooHot(measured);
    throw new LhError("TIMEOUT", failure);
  }
}
