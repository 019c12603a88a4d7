import type { LiquidClass } from "../../../lib/liquid/liquid-class";
import type { TechniqueOptions } from "../../../lib/operations/transfers/transfer";
import type { ValuesOf } from "../properties/table";
import type { TECHNIQUE } from "../properties/technique";

/** A node's technique. Its `mixVolume` counts only where there is a mix. */
export function techniqueOf(values: ValuesOf<typeof TECHNIQUE>, liquid: LiquidClass | undefined): TechniqueOptions {
  const { maxLoad, leadingAir, trailingAir, mixCycles } = values;
  return {
    maxLoad,
    leadingAir,
    trailingAir,
    mixCycles,
    mixVolume: mixCycles > 0 ? values.mixVolume : undefined,
    liquid,
  };
}
