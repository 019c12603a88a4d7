import type { Range } from "../../../lib/input/quantity";
import { CHANNELS } from "../../../lib/operations/backup";
import { table } from "./table";

// Parts of tables that several nodes have. A node spreads them into its own table.

/** Timeouts and holds, up to a week. */
export const DURATION = { min: 0.001, max: 604_800, unit: "s" } as const satisfies Range;

export const NAME = table({ name: { type: "text", lazy: true } });

const DEVICE = { type: "reference", to: "lh-device", preset: "only-suitable" } as const;

export const ON_ANY_DEVICE = table({ ...NAME, device: DEVICE });
export const ON_PUMP = table({ ...NAME, device: { ...DEVICE, needs: "strokes" } });
export const ON_LEVEL_SENSOR = table({ ...NAME, device: { ...DEVICE, needs: "level" } });
export const ON_PRESSURE_SENSOR = table({ ...NAME, device: { ...DEVICE, needs: "pressure" } });
export const ON_HEATER = table({ ...NAME, device: { ...DEVICE, needs: "target" } });

export const EITHER_BUS = table({
  serialBus: { type: "reference", to: "lh-serial-bus" },
  canBus: { type: "reference", to: "lh-can-bus" },
});

export const ALLOW_RETAINED = table({ allowRetained: { type: "flag", default: false } });
export const OUTPUT = table({ output: { type: "text", default: "payload" } });
export const CHANNEL = table({ channel: { type: "whole", ...CHANNELS, lazy: true } });
export const VOLUME = table({ volume: { type: "typed", preset: "num" } });
export const SPEED = table({ speed: { type: "whole", min: 1, max: 0xffff, unit: "µL/s" } });

export const LIQUID_AND_PROBE = table({
  liquid: { type: "reference", to: "lh-liquid" },
  probe: { type: "reference", to: "lh-device", needs: "pressure" },
});

/** Aspirate and dispense. */
export const DOSE = table({ ...ON_PUMP, ...VOLUME, ...SPEED, ...LIQUID_AND_PROBE, ...ALLOW_RETAINED });

/** Where a bus is: on a serial port, or behind a gateway. */
export const BUS_PLACE = table({
  path: { type: "text", required: true, lazy: true },
  host: { type: "text", required: true, lazy: true },
  port: { type: "whole", min: 1, max: 65535, required: true, lazy: true },
});

export const BUS_TIMING = table({
  timeout: { type: "number", min: 1, max: 60_000, unit: "ms", default: 200 },
  retries: { type: "whole", min: 0, max: 20, default: 2 },
  gap: { type: "number", min: 0, max: 10_000, unit: "ms", default: 0 },
});
