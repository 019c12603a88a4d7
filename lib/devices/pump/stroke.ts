import { DIRECTIONS, type Direction, type HomeStatus, type PumpStatus } from "./fields";

export type Stroke =
  | { name: "home" | "leading-air-gap" | "trailing-air-gap"; value?: undefined }
  | { name: "aspirate"; value: number }
  | { name: "dispense"; value: number | "all" }
  | { name: "mix"; value: { volume: number; cycles: number } };

export const NANOLITRE = 0.001;

/** What `get-volume` gives, in µL. */
export interface Volume {
  held: number;
  free: number;
}

/** What the pump says of itself while the plunger stands still. */
export interface IdleState extends Volume {
  homing: Exclude<HomeStatus, "homing">;
  status: Exclude<PumpStatus, "moving">;
  mixLeft: number;
}

export function isHomed({ homing, status }: { homing: HomeStatus; status: PumpStatus }): boolean {
  return homing === "homed" && status !== "not-homed";
}

export function emptiesPump({ name, value }: Stroke): boolean {
  return name === "home" || value === "all";
}

/** The speeds on which a stroke runs. Homing has its own. */
export function directionsOf({ name }: Stroke): readonly Direction[] {
  if (name === "home") return [];
  if (name === "mix") return DIRECTIONS;
  return name === "dispense" ? ["dispense"] : ["aspirate"];
}

/** The µL that the stroke moves in each direction, where that is known. */
export function travelOf(stroke: Stroke, before: IdleState): Partial<Record<Direction, number>> {
  if (stroke.name === "aspirate") return { aspirate: stroke.value };
  if (stroke.name === "dispense") return { dispense: stroke.value === "all" ? before.held : stroke.value };
  if (stroke.name !== "mix") return {};
  const eachWay = stroke.value.volume * stroke.value.cycles;
  return { aspirate: eachWay, dispense: eachWay };
}
