export const SIMULATED_EVENTS = [
  "clog",
  "air",
  "enter-liquid",
  "leave-liquid",
  "collision",
  "sensor-fault",
  "lose-reply",
  "power-cut",
  "offline",
  "reset",
] as const;

export type SimulatedEvent = (typeof SIMULATED_EVENTS)[number];
