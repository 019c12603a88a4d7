import type { Stroke } from "../stroke";

/** One movement of a simulated plunger. */
export interface Move {
  readonly stroke: Stroke;
  readonly startedAt: number;
  /** µL held at the start, and at the end unless the move is cut short. */
  readonly from: number;
  readonly to: number;
  /** Where a sound pump would have ended. It differs from `to` when the pump misbehaves. */
  readonly intendedTo?: number;
  /** µL/s in each direction. */
  readonly speeds: { aspirate: number; dispense: number };
  readonly plannedEnd: number;
  /** Earlier than planned when the move is cut short. */
  endsAt: number;
  outcome: "finished" | "collided" | "cut";
}

export interface Motion {
  held: number;
  /** µL/s; positive when drawing in. */
  flow: number;
  /** How long the plunger has been going this way. */
  forMs: number;
  cyclesLeft: number;
}

export function motionAt({ stroke, startedAt, from, to, speeds, plannedEnd, endsAt }: Move, time: number): Motion {
  const elapsed = Math.min(time, endsAt) - startedAt;
  if (elapsed < 0) return { held: from, flow: 0, forMs: 0, cyclesLeft: 0 };
  const isOver = Math.min(time, endsAt) >= plannedEnd;
  if (stroke.name !== "mix") {
    const planned = plannedEnd - startedAt;
    const held = isOver ? to : from + ((to - from) * elapsed) / planned;
    return { held, flow: planned > 0 ? (1000 * (to - from)) / planned : 0, forMs: elapsed, cyclesLeft: 0 };
  }
  const { volume, cycles } = stroke.value;
  const upMs = (1000 * volume) / speeds.aspirate;
  const downMs = (1000 * volume) / speeds.dispense;
  if (isOver) return { held: to, flow: -speeds.dispense, forMs: downMs, cyclesLeft: 0 };
  const intoCycle = elapsed % (upMs + downMs);
  const cyclesLeft = cycles - Math.floor(elapsed / (upMs + downMs));
  if (intoCycle < upMs)
    return { held: from + (volume * intoCycle) / upMs, flow: speeds.aspirate, forMs: intoCycle, cyclesLeft };
  const forMs = intoCycle - upMs;
  return { held: from + volume * (1 - forMs / downMs), flow: -speeds.dispense, forMs, cyclesLeft };
}
