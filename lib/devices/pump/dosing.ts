import { LhError } from "../../errors";
import { commandedVolume, type LiquidClass } from "../../liquid/liquid-class";
import type { Job } from "../base/job";
import type { Probe } from "../probe/probe";
import { roundTo } from "../../input/read-value";
import type { Direction } from "./fields";
import type { Pump } from "./pump";
import type { Stroke } from "./stroke";

export interface DoseOptions {
  /** Beats the liquid's. */
  speed?: number;
  liquid?: LiquidClass;
  probe?: Probe;
}

const NANOLITRE = 0.001;

/** An aspirate or dispense under a liquid class. Gives the volume asked for, or what `all` came to. */
export async function dose(
  pump: Pump,
  direction: Direction,
  input: unknown,
  job: Job,
  options: DoseOptions,
): Promise<number> {
  const { liquid, probe } = options;
  const volume = pump.valueFor<number | "all">(pump.commands[direction], input, "volume");
  const commanded = liquid && volume !== "all" ? correct(pump, liquid, volume) : volume;
  if (commanded !== "all") job.details.commanded = commanded;
  probe?.assertAddressIsOwn();

  const { before, after } = await pump.stroke({ name: direction, value: commanded } as Stroke, job, {
    speed: options.speed ?? liquid?.[`${direction}Speed`],
    delayS: liquid?.[`${direction}Delay`],
    probe,
    profile: (speed) =>
      `${direction} ${volume === "all" ? volume : `${volume} µL`} at ${speed} µL/s${liquid ? `, ${liquid.name}` : ""}`,
  });
  return volume === "all" ? Math.max(0, roundTo(before.held - after.held, NANOLITRE)) : volume;
}

function correct(pump: Pump, liquid: LiquidClass, volume: number): number {
  const commanded = commandedVolume(liquid, volume);
  if (commanded >= 1 && commanded <= pump.model.capacity) return commanded;
  const corrected = `the liquid's correction turns ${volume} µL into ${commanded} µL`;
  throw new LhError("INVALID_INPUT", `${corrected}, but this pump moves 1 to ${pump.model.capacity} µL.`);
}
