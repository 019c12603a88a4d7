import type { Direction, HomeStatus, PumpStatus } from "./fields";

export type Stroke =
  | { name: "home" | "leading-air-gap" | "trailing-air-gap"; value?: undefined }
  | { name: "aspirate"; value: number }
  | { name: "dispense"; value: number | "all" }
  | { name: "mix"; value: { volume: number; cycles: number } };

/** What the pump says of itself while the plunger stands still. */
export interface IdleState {
  homing: Exclude<HomeStatus, "homing">;
  status: Exclude<PumpStatus, "moving">;
  held: number;
  free: number;
  mixLeft: number;
}

/** The µL that the stroke moves in each direction, where that is known. */
export function travelOf(stroke: Stroke, before: IdleState): Partial<Record<Direction, number>> {
  if (stroke.name === "aspirate") return { aspirate: stroke.value };
  if (stroke.name === "dispense") return { dispense: stroke.value === "all" ? before.held : stroke.value };
  if (stroke.name !== "mix") return {};
  const eachWay = stroke.value.volume * stroke.value.cycles;
  return { aspirate: eachWay, dispense: eachWay };
}
