import type { Audit } from "../audit";
import type { LiquidClass } from "./liquid-class";
import { excessOf, type Dose, type Load, type Portion, type Technique } from "./transfer-plan";

/** Where the needle or the valve must be. */
export interface Place {
  at: "source" | "destination" | "air" | "wash" | "waste";
  plate?: string;
  well?: string;
}

export type StepStroke =
  { name: "aspirate" | "dispense"; value: number } | { name: "mix"; value: { volume: number; cycles: number } };

/** One stroke at one place. A wash has no stroke: it is the flow's own work. */
export interface Step {
  place: Place;
  stroke?: StepStroke;
  purpose?: Audit["purpose"];
  /** The liquid that it moves, before air and corrections. */
  volume?: number;
  /** What it delivers. */
  portion?: Portion;
  /** The dose that it is for, where it is for just one. */
  row?: number;
}

export const sourceOf = (dose?: Dose): Place => ({ at: "source", plate: dose?.fromPlate, well: dose?.from });
export const destinationOf = (dose?: Dose): Place => ({ at: "destination", plate: dose?.toPlate, well: dose?.to });

export function isSamePlace(a: Place, b: Place | undefined): boolean {
  return a.at === b?.at && a.plate === b.plate && a.well === b.well;
}

const sum = (load: Load, of: "volume" | "commanded"): number => load.reduce((total, each) => total + each[of], 0);

/**
 * The steps of one load, which leave the pump as it was. The trailing air is nearest the opening, so it leaves
 * with the first dispense, and the leading air with the last.
 */
export function stepsOf(load: Load, doses: readonly Dose[], technique: Technique): Step[] {
  const [first, last] = [load[0], load.at(-1)];
  if (!first || !last) return [];
  const { leadingAir, trailingAir, mixCycles, mixVolume = last.commanded } = technique;
  const excess = excessOf(technique);
  const source = sourceOf(doses[first.row]);
  const row = load.length === 1 ? first.row : undefined;
  const air = (value: number): Step[] =>
    value > 0 ? [{ place: { at: "air" }, stroke: { name: "aspirate", value }, purpose: "air", row }] : [];

  const steps: Step[] = first.isFirst && doses[first.row]?.washBefore ? [{ place: { at: "wash" } }] : [];
  const drawn = { name: "aspirate", value: sum(load, "commanded") + excess } as const;
  steps.push(
    ...air(leadingAir),
    { place: source, stroke: drawn, purpose: "draw", volume: sum(load, "volume") + excess, row },
    ...air(trailingAir),
  );
  for (const portion of load) {
    const withAir = (portion === first ? trailingAir : 0) + (portion === last && excess === 0 ? leadingAir : 0);
    const stroke = { name: "dispense", value: portion.commanded + withAir } as const;
    const { row, volume } = portion;
    steps.push({ place: destinationOf(doses[row]), stroke, purpose: "deliver", volume, portion, row });
  }
  if (excess > 0) {
    const stroke = { name: "dispense", value: excess + leadingAir } as const;
    steps.push({ place: source, stroke, purpose: "return", volume: excess, row });
  }
  if (last.isLast && mixCycles > 0) {
    const stroke = { name: "mix", value: { volume: mixVolume, cycles: mixCycles } } as const;
    steps.push({ place: destinationOf(doses[last.row]), stroke, purpose: "mix", row: last.row });
  }
  if (last.isLast && doses[last.row]?.washAfter) steps.push({ place: { at: "wash" } });
  return steps;
}

/** The most that the steps take into the pump at one time. */
export function peakOf(steps: readonly Step[]): number {
  let [held, peak] = [0, 0];
  for (const { stroke } of steps) {
    if (stroke?.name === "mix") peak = Math.max(peak, held + stroke.value.volume);
    else if (stroke) held += stroke.name === "aspirate" ? stroke.value : -stroke.value;
    peak = Math.max(peak, held);
  }
  return peak;
}

/** Whether the step moves liquid in one direction, so that the liquid's delay and the probe apply. */
export const movesLiquid = ({ volume }: Step): boolean => volume !== undefined;

/** A mix has one speed for both directions, so it takes the liquid's slower one. */
export function mixSpeedOf(liquid?: LiquidClass): number | undefined {
  const speeds = [liquid?.aspirateSpeed, liquid?.dispenseSpeed].filter((speed) => speed !== undefined);
  return speeds.length > 0 ? Math.min(...speeds) : undefined;
}

/** The plunger's time for the steps, and the liquid's delays. `speeds` are the pump's own. */
export function secondsOf(
  steps: readonly Step[],
  { liquid }: Technique,
  speeds: { aspirate: number; dispense: number },
): number {
  const [up, down] = [liquid?.aspirateSpeed ?? speeds.aspirate, liquid?.dispenseSpeed ?? speeds.dispense];
  const mixSpeed = mixSpeedOf(liquid);
  const mixSecondsPerUl = 1 / (mixSpeed ?? up) + 1 / (mixSpeed ?? down);
  let seconds = 0;
  for (const step of steps) {
    const { stroke } = step;
    if (stroke?.name === "mix") seconds += stroke.value.volume * stroke.value.cycles * mixSecondsPerUl;
    else if (stroke) {
      seconds += stroke.value / (stroke.name === "aspirate" ? up : down);
      if (movesLiquid(step)) seconds += liquid?.[`${stroke.name}Delay`] ?? 0;
    }
  }
  return seconds;
}
