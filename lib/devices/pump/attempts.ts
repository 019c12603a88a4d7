import type { Bus } from "../../bus/bus";
import type { SendOptions } from "../base/endpoint";

/** With a fifth of transactions lost, six tries fail once in 20,000. */
const FEWEST_ATTEMPTS = 6;
const PERSISTENT = { ms: 3000, fewestAttempts: 8, mostAttempts: 60 };

/** For the reads and writes around a stroke. */
export function strokeOptions(bus: Bus, signal?: AbortSignal): SendOptions {
  return { signal, priority: "stroke", attempts: Math.max(FEWEST_ATTEMPTS, bus.attempts) };
}

/** For a pump that may be moving or starting up: it is asked for about 3 s before the outcome is given up. */
export function persistentOptions(bus: Bus, signal?: AbortSignal): SendOptions {
  const { ms, fewestAttempts, mostAttempts } = PERSISTENT;
  const attempts = Math.min(Math.max(Math.ceil(ms / bus.timeoutMs), fewestAttempts, bus.attempts), mostAttempts);
  return { signal, priority: "stroke", attempts };
}
