import type { Misbehaviour } from "../../lib/devices/pump/simulated/misbehaviour";
import { JITTER_UL } from "./judge-stroke";
import type { Random } from "./random";

/** A jitter is rare, since it is polled for many seconds. */
const KINDS = { "stops short": 10, overshoots: 6, ignores: 6, jitters: 0.5 };

/** Something for a pump to do wrong in one stroke. Many misses are small, to fall on both sides of the allowance. */
export function randomMisbehaviour(random: Random, capacity: number): Misbehaviour {
  const mixGainUl = random.spread(0.2, capacity / 3);
  switch (random.weighted(KINDS)) {
    case "stops short":
      return {
        travelShare: random.pick([random.spread(0.005, 1), 1 - random.spread(0.005, 1)]),
        mixGainUl: -mixGainUl,
      };
    case "overshoots":
      return { travelShare: 1 + random.spread(0.01, 3), mixGainUl };
    case "ignores":
      return { ignored: true };
    case "jitters":
      return { endlessJitterUl: JITTER_UL };
  }
}
