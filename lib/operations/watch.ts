import { sleep } from "../clock";
import { hasCode } from "../errors";
import type { Command } from "../commands/command";
import type { Device } from "../devices/base/device";
import type { Job } from "../devices/base/job";

export interface WatchOptions {
  intervalMs: number;
  emit: "change" | "always";
  deadband: number;
}

export interface WatchEvents {
  reading(value: unknown): void;
  online(isOnline: boolean, cause?: Error): void;
  /** The device answers, but not with a reading. Told once until that changes. */
  fault(error: Error): void;
}

function differs(a: unknown, b: unknown, deadband: number): boolean {
  // The small margin keeps 37.1 − 37.0 from exceeding a deadband of 0.1.
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) > deadband * (1 + 1e-9);
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a !== b;
  return Object.entries(a).some(([key, value]) => differs(value, (b as Record<string, unknown>)[key], deadband));
}

/**
 * Polls until the job is cancelled, or the device is closed, which it reports as offline. The next read waits for
 * the last, so none pile up behind a slow device.
 */
export async function watch(
  device: Device,
  command: Command,
  options: WatchOptions,
  job: Job,
  events: WatchEvents,
): Promise<void> {
  const { clock } = device.bus;
  let emitted: { value: unknown } | undefined;
  let wasOnline: boolean | undefined;
  let lastFault: string | undefined;
  const setOnline = (isOnline: boolean, cause?: Error): void => {
    if (isOnline !== wasOnline) events.online(isOnline, cause);
    wasOnline = isOnline;
  };

  const ended = AbortSignal.any([job.signal, device.closeSignal]);
  for (let dueAt = clock.now(); !ended.aborted;) {
    try {
      const value = await device.execute(command, undefined, job);
      if (ended.aborted) break;
      setOnline(true);
      lastFault = undefined;
      if (options.emit === "always" || !emitted || differs(value, emitted.value, options.deadband)) {
        emitted = { value: structuredClone(value) };
        events.reading(value);
      }
    } catch (caught) {
      const error = caught as Error;
      if (ended.aborted) break;
      emitted = undefined;
      const isOutage = hasCode(error, "TIMEOUT", "BAD_REPLY", "NOT_CONNECTED", "CANCELLED");
      if (!hasCode(error, "CONFIG")) setOnline(!isOutage, error);
      if (!isOutage && error.message !== lastFault) events.fault(error);
      lastFault = error.message;
    }
    dueAt = Math.max(dueAt + options.intervalMs, clock.now());
    // Never without a timer: a read that fails at once would otherwise spin.
    await sleep(clock, Math.max(1, dueAt - clock.now()), ended).catch(() => undefined);
  }
  if (!job.signal.aborted) setOnline(false, device.closeSignal.reason as Error);
}
