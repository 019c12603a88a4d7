import { motionAt, type Move } from "../../pump/simulated/move";

/** What is in the needle. */
export type Fluid = "liquid" | "clog" | "air";

const RISE_MS = 30;
const RELEASE_MS: Record<Fluid, number> = { liquid: 4, air: 4, clog: 400 };

/** The shapes are those of real curves. The scale is made up, as the board's unit is not documented. */
function plateau(flow: number, fluid: Fluid): number {
  const speed = Math.abs(flow);
  const normal = 20 + (100 * speed) / (speed + 1000);
  return -Math.sign(flow) * { liquid: normal, clog: 300 + 4 * normal, air: normal / 10 }[fluid];
}

/** The pressure that a move causes at a time. */
export function pressureOf(move: Move, fluid: Fluid, time: number): number {
  const { flow, forMs } = motionAt(move, time);
  const release = Math.exp(-Math.max(0, time - move.endsAt) / RELEASE_MS[fluid]);
  return plateau(flow, fluid) * (1 - Math.exp(-forMs / RISE_MS)) * release;
}
