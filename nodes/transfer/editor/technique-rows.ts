import { deviceModel } from "../../common/editor/devices";
import type { Context, RowOptions } from "../../common/editor/spec";
import { isEnv, isOn, valueOf } from "../../common/editor/values";
import { TECHNIQUE } from "../../common/properties/technique";

/** A variable may stand for either, so the rows that depend on the flag stay in sight. */
export const mayBeOn = (value: unknown): boolean => isOn(value) || isEnv(value);

const capacity = ({ values }: Context): number | undefined => deviceModel(values)?.capacity;
const maxLoad = (context: Context): number | undefined =>
  valueOf(TECHNIQUE, "maxLoad", context.values) ?? capacity(context);
const mixes = ({ values }: Context): boolean => valueOf(TECHNIQUE, "mixCycles", values) !== 0;

/** The problem where the air, with `extra` µL more, fills a whole load. */
export function roomProblem(context: Context, extra = 0): string | undefined {
  const [leading = 0, trailing = 0] = (["leadingAir", "trailingAir"] as const).map((name) =>
    valueOf(TECHNIQUE, name, context.values),
  );
  const max = maxLoad(context) ?? Infinity;
  return leading + trailing + extra >= max ? context.t("problem.noRoom", { max }) : undefined;
}

/** The rows that the forms of transfer and worklist share. */
export const TECHNIQUE_ROWS: { [Name in keyof typeof TECHNIQUE]?: RowOptions } = {
  maxLoad: { icon: "arrows-v", rare: true, placeholder: "text.capacity", max: capacity, hint: "hint.maxLoad" },
  leadingAir: { icon: "circle-o", rare: true, hint: "hint.leadingAir" },
  trailingAir: { icon: "circle-o", rare: true, hint: "hint.trailingAir", problem: (context) => roomProblem(context) },
  mixCycles: { icon: "refresh", rare: true, hint: "hint.mixCycles" },
  mixVolume: { icon: "tint", rare: true, shown: mixes, placeholder: "text.lastLoad", max: maxLoad },
  handOff: { hint: ({ values, t }) => t(mayBeOn(values.handOff) ? "hint.handOff" : "hint.noHandOff") },
  handOffTimeout: { icon: "clock-o", shown: ({ values }) => mayBeOn(values.handOff), hint: "hint.handOffTimeout" },
};
