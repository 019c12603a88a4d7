import { DURATION, LIQUID_AND_PROBE } from "./shared";
import { table } from "./table";

export const WHOLE_VOLUME = { type: "whole", min: 0, max: 0xffff, unit: "µL" } as const;

/** How a transfer or a worklist makes its doses. */
export const TECHNIQUE = table({
  ...LIQUID_AND_PROBE,
  maxLoad: { ...WHOLE_VOLUME, min: 1 },
  leadingAir: { ...WHOLE_VOLUME, default: 0 },
  trailingAir: { ...WHOLE_VOLUME, default: 0 },
  mixCycles: { type: "whole", min: 0, max: 0xffff, default: 0 },
  mixVolume: { ...WHOLE_VOLUME, min: 1, lazy: true },
  handOff: { type: "flag", default: false },
  handOffTimeout: { type: "number", ...DURATION, default: 60 },
});
