import { stepsOf, type Step } from "../../liquid/transfer-steps";
import type { Plan, Progress } from "./progress";

/** What a number of a load's steps come to. */
export interface StepTotals {
  portions: number;
  /** The µL of air and liquid in the tip. */
  content: number;
  hasDrawn: boolean;
}

interface LoadSteps extends Pick<Progress, "load" | "portion"> {
  steps: Step[];
  /** Before each step, and after the last. */
  totals: StepTotals[];
}

export const NO_STEPS: StepTotals = { portions: 0, content: 0, hasDrawn: false };

/** A load may serve thousands of wells, and must not be worked out again for each. It holds nothing but a result. */
const latest = new WeakMap<Plan, LoadSteps>();

/** The steps of the load that the plan has reached, with their running totals. */
export function loadStepsAt(plan: Plan, { load, portion }: Progress): LoadSteps {
  const known = latest.get(plan);
  if (known?.load === load && known.portion === portion) return known;
  const steps = stepsOf(plan.loads[load]?.slice(portion) ?? [], plan.doses, plan.technique);
  const totals = [NO_STEPS];
  let { portions, content, hasDrawn } = NO_STEPS;
  for (const step of steps) {
    if (step.stroke?.name === "aspirate") content += step.stroke.value;
    if (step.stroke?.name === "dispense") content -= step.stroke.value;
    if (step.portion) portions++;
    hasDrawn ||= step.purpose === "draw";
    totals.push({ portions, content, hasDrawn });
  }
  const made = { load, portion, steps, totals };
  latest.set(plan, made);
  return made;
}
