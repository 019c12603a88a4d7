import { sleep } from "../../../lib/clock";
import type { Stroke } from "../../../lib/devices/pump/stroke";
import { hasCode } from "../../../lib/errors";
import type { Equipment } from "../../../lib/operations/transfers/executor";
import { StepFailure, type HandOff } from "../../../lib/operations/transfers/hand-offs";
import type { Bench } from "./bench";
import type { HostProcess } from "./process";

const REACTION_MS = 100;
const TIMEOUT_S = 30;
export const STAGE_FAULTS = ["failed hand-off", "unanswered hand-off", "refused aspiration"] as const;

/** The user's flow behind output 2: it moves the needle, washes with the pump, and lets the work go on. */
export class Stage {
  /** What goes wrong in the next hand-off. */
  fault?: (typeof STAGE_FAULTS)[number];
  /** The latest request, which replaces any before it. */
  private current?: HandOff;

  constructor(private readonly bench: Bench) {}

  equipment(host: HostProcess): Equipment {
    const send = (handOff: HandOff): void => void this.answer(host, handOff);
    const probe = this.bench.setup.hasProbe ? host.probe : undefined;
    return { probe, handOff: { timeoutS: TIMEOUT_S, waiting: host.handOffs, send } };
  }

  /** As a person would: once the plunger stands still, and too slowly to beat a stroke that is still on the wire. */
  async moveByHand(at?: "waste"): Promise<void> {
    const { clock, deck, unit, note } = this.bench;
    do await sleep(clock, REACTION_MS);
    while (unit.isMoving);
    this.current = undefined;
    deck.needle = at && { at };
    note?.(`NEEDLE moved by hand to ${at ?? "nowhere"}`);
  }

  private async answer(host: HostProcess, handOff: HandOff): Promise<void> {
    const { deck, random, note } = this.bench;
    const { fault } = this;
    this.fault = undefined;
    this.current = handOff;
    deck.needle = undefined;
    await sleep(host.clock, random.spread(1, 100));
    if (this.current !== handOff || fault === "unanswered hand-off") return;
    deck.needle = handOff.payload;
    note?.(`NEEDLE at ${handOff.payload.well ?? handOff.payload.at}`);
    const hasFailed = fault !== undefined || (handOff.payload.at === "wash" && !(await this.wash(host, handOff)));
    if (host.isDead) return;
    try {
      host.handOffs.end(handOff.step, hasFailed ? new StepFailure("no", fault === "refused aspiration") : undefined);
    } catch (error) {
      // The work has ended meanwhile.
      if (!hasCode(error, "INVALID_INPUT")) throw error;
    }
  }

  private async wash(host: HostProcess, { reservation }: HandOff): Promise<boolean> {
    const { bench } = this;
    const value = bench.setup.typical;
    const strokes: Stroke[] = [
      { name: "aspirate", value },
      { name: "dispense", value: bench.random.pick([value, "all"] as const) },
    ];
    for (const stroke of strokes) {
      if (host.isDead) return false;
      const { code } = await bench.send(`wash ${stroke.name}`, ({ pump }, job) =>
        pump.stroke(stroke, Object.assign(job, { reservation })),
      );
      if (code !== "ok") return false;
    }
    bench.tally.count("totals", "washes");
    return true;
  }
}
