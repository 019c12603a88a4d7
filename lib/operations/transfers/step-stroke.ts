import type { Audit } from "../../audit";
import { Job } from "../../devices/base/job";
import type { Probe } from "../../devices/probe/probe";
import { curveProfile } from "../../devices/pump/dosing";
import type { PumpStrokeOptions } from "../../devices/pump/pump";
import type { Stroke } from "../../devices/pump/stroke";
import type { Technique } from "../../liquid/transfer-plan";
import { mixSpeedOf, type Step } from "../../liquid/transfer-steps";
import type { Plan } from "./progress";

/** A step that moves the plunger. */
export type StrokeStep = Omit<Step, "stroke"> & { stroke: Stroke };

/** The liquid's speed holds for every stroke, but its delay and the probe only where liquid moves one way. */
export function optionsForStep(
  { stroke: { name }, volume }: StrokeStep,
  { liquid }: Technique,
  probe?: Probe,
): PumpStrokeOptions {
  if (name !== "aspirate" && name !== "dispense") return { speed: mixSpeedOf(liquid) };
  const options = { speed: liquid?.[`${name}Speed`], keepsSpeed: true };
  if (volume === undefined) return options;
  const profile = (speed: number): string => curveProfile(name, volume, speed, liquid);
  return { ...options, delayS: liquid?.[`${name}Delay`], probe, profile };
}

/** Each stroke has a job of its own within the message's, so that its curve and its positions are its own. */
export function jobForStep({ row, purpose, volume, place }: StrokeStep, plan: Plan, whole: Job, probe?: Probe): Job {
  const { from, to, fromPlate, toPlate, line } = plan.doses[row ?? -1] ?? {};
  const own: Audit = place.at === "source" ? { from: place.well, fromPlate: place.plate } : {};
  const part = new Job();
  Object.assign(part.audit, whole.audit, { from, to, fromPlate, toPlate, line }, own, { purpose, probe: probe?.name });
  part.audit.liquid = plan.technique.liquid?.name;
  part.asked = volume;
  part.language = whole.language;
  return part;
}
