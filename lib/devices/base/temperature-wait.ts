import { sleep, type Clock } from "../../clock";
import { hasCode, LhError } from "../../errors";
import type { Job } from "./job";

export interface TemperatureWait {
  tolerance: number;
  holdS: number;
  timeoutS: number;
}

const POLL_MS = 100;
/** A wait rides out noise and a short outage, but not a device that stays mute. */
const WAIT_PATIENCE_MS = 5000;

/** Only the time spent outside the tolerance counts towards the timeout. */
export async function waitForTemperature(
  clock: Clock,
  measure: () => Promise<number>,
  target: number,
  { tolerance, holdS, timeoutS }: TemperatureWait,
  job: Job,
): Promise<void> {
  let [lastLook, lastAnswer] = [clock.now(), clock.now()];
  let outsideMs = 0;
  let insideSince: number | undefined;
  for (;;) {
    const measured = await measure().catch((error: unknown) => {
      if (hasCode(error, "TIMEOUT", "BAD_REPLY") && clock.now() - lastAnswer < WAIT_PATIENCE_MS) return undefined;
      throw error;
    });
    const now = clock.now();
    if (insideSince === undefined) outsideMs += now - lastLook;
    lastLook = now;
    if (measured !== undefined) {
      lastAnswer = now;
      job.details.measured = measured;
      job.report({ is: "temperature", measured, target });
    }
    const isInside = measured !== undefined && Math.abs(measured - target) <= tolerance + 1e-9;
    insideSince = isInside ? (insideSince ?? now) : undefined;
    if (insideSince !== undefined && now - insideSince >= holdS * 1000) return;
    if (!isInside && outsideMs >= timeoutS * 1000) {
      const state = measured === undefined ? "it does not answer" : `it is at ${measured} °C`;
      throw new LhError(
        "TIMEOUT",
        `did not settle at ${target} °C within ${timeoutS} s; ${state}. The heater has not been switched off.`,
      );
    }
    await sleep(clock, POLL_MS, job.signal);
  }
}
