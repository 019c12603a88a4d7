/** The faults and happenings that a simulated device can be told to play. */
export const SIMULATED_EVENTS = [
  "clog",
  "air",
  "enter-liquid",
  "leave-liquid",
  "collision",
  "stop-short",
  "sensor-fault",
  "lose-reply",
  "power-cut",
  "offline",
  "reset",
] as const;

export type SimulatedEvent = (typeof SIMULATED_EVENTS)[number];
