import type { Command } from "../../commands/command";
import { hasCode, LhError } from "../../errors";
import { readInRange, readNumber, show } from "../../input/quantity";
import { sentences } from "../../phrase";
import type { Device } from "../base/device";
import type { PumpModel } from "./commands";
import type { Stroke } from "./stroke";
import type { StrokeQueue } from "./stroke-queue";
import type { StrokeOptions } from "./stroke-runner";
import { texts } from "./texts";

/** Holds a stroke and its options to the pump's limits. Nothing is rounded. */
export function checkedStroke(pump: Device<PumpModel>, stroke: Stroke, how: StrokeOptions): [Stroke, StrokeOptions] {
  const command = pump.command(stroke.name);
  if (command.kind !== "stroke") throw new LhError("INVALID_INPUT", texts.notAStroke({ name: show(stroke.name) }));
  const value = pump.valueFor(command, stroke.value);
  const checked = { ...how };
  if (how.speed !== undefined) checked.speed = pump.valueFor(pump.commands["set-aspirate-speed"], how.speed, "speed");
  if (how.delayS !== undefined) checked.delayS = readInRange(how.delayS, "delay", { min: 0, max: Infinity, unit: "s" });
  return [(value === undefined ? { name: stroke.name } : { name: stroke.name, value }) as Stroke, checked];
}

/** The refusal of a value, which points to the transfer node where it is an aspirate of more than the pump holds. */
export function withTransferHint(error: unknown, { name }: Command, input: unknown, capacity: number): unknown {
  if (name !== "aspirate" || !hasCode(error, "INVALID_INPUT")) return error;
  try {
    if (readNumber(input, name, "µL") <= capacity) return error;
  } catch {
    return error;
  }
  return new LhError(error.code, sentences(error, texts.useTransfer()));
}

/** A stroke's failure, which points to the transfer node where aspirates have piled up with no dispense between. */
export function withWaitingHint(error: unknown, { name }: Stroke, queue: StrokeQueue): unknown {
  if (name !== "aspirate" || !hasCode(error, "OVER_LIMIT")) return error;
  const moreWait = queue.waiting.some(({ command }) => command === "aspirate");
  return moreWait ? new LhError(error.code, sentences(error, texts.aspiratesWait())) : error;
}
