import { LhError } from "../../errors";
import { commandedVolume, type LiquidClass } from "../../liquid/liquid-class";
import { sentences } from "../../phrase";
import type { Job } from "../base/job";
import type { Probe } from "../probe/probe";
import { roundTo } from "../../input/read-value";
import type { Direction } from "./fields";
import type { Pump, PumpStrokeOptions } from "./pump";
import { NANOLITRE, type Stroke } from "./stroke";
import { texts } from "./texts";

export interface DoseOptions extends Pick<PumpStrokeOptions, "beforeSend" | "onEnd" | "alsoHolds" | "keepsSpeed"> {
  /** Beats the liquid's. */
  speed?: number;
  liquid?: LiquidClass;
  probe?: Probe;
}

/** An aspirate or dispense under a liquid class. Gives the volume asked for, or what `all` came to. */
export async function dose(
  pump: Pump,
  direction: Direction,
  input: unknown,
  job: Job,
  options: DoseOptions,
): Promise<number> {
  const { liquid, probe, beforeSend, onEnd, alsoHolds, keepsSpeed } = options;
  const volume = pump.valueFor<number | "all">(pump.commands[direction], input, "volume");
  job.audit.liquid = liquid?.name;
  job.asked = volume;
  const commanded = volume === "all" ? volume : correctedVolume(pump, liquid, volume);
  if (commanded !== "all") job.details.commanded = commanded;
  probe?.assertAddressIsOwn();

  const { before, after } = await pump.stroke({ name: direction, value: commanded } as Stroke, job, {
    speed: options.speed ?? liquid?.[`${direction}Speed`],
    delayS: liquid?.[`${direction}Delay`],
    probe,
    beforeSend,
    onEnd,
    alsoHolds,
    keepsSpeed,
    profile: (speed) => curveProfile(direction, volume, speed, liquid),
  });
  return volume === "all" ? Math.max(0, roundTo(before.held - after.held, NANOLITRE)) : volume;
}

/** Names a kind of stroke, so that its pressure curve is compared with its like. */
export function curveProfile(
  direction: Direction,
  volume: number | "all",
  speed: number,
  liquid?: LiquidClass,
): string {
  return `${direction} ${volume === "all" ? volume : `${volume} µL`} at ${speed} µL/s${liquid ? `, ${liquid.name}` : ""}`;
}

/** The whole µL to command so that this liquid gives the volume. `INVALID_INPUT` if no one stroke can. */
export function correctedVolume(pump: Pump, liquid: LiquidClass | undefined, volume: number): number {
  const { capacity } = pump.model;
  const commanded = liquid ? commandedVolume(liquid, volume) : volume;
  if (commanded >= 1 && commanded <= capacity) return commanded;
  const problem = texts.correctedOutOfRange({ volume, commanded, capacity });
  throw new LhError("INVALID_INPUT", commanded > capacity ? sentences(problem, texts.useTransfer()) : problem);
}
