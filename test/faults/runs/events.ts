import type { Move } from "../../../lib/devices/pump/simulated/move";
import { pressureOf } from "../../../lib/devices/probe/simulated/pressure";
import { PROBE_MODEL } from "../../../lib/devices/probe/commands";
import { LhError } from "../../../lib/errors";
import type { Bench } from "./bench";
import { DEPLOYS } from "./process";
import { STAGE_FAULTS, type Stage } from "./stage";

const KILLS = { kill: 3, "kill that loses writes": 2, "kill that tears a write": 2 };
const EVENTS = {
  ...KILLS,
  ...Object.fromEntries([...DEPLOYS, ...STAGE_FAULTS].map((name) => [name, 1])),
  "power cut": 2,
  "power cut of the whole bench": 1,
  collision: 2,
  "short stroke": 2,
  "ignored stroke": 1,
  "dead pump": 1,
  "dead probe": 1,
  "probe restart": 2,
  unplug: 2,
  stop: 3,
  halt: 2,
  pause: 2,
};
/** After so many the bench is left in peace, so that a run that still cannot be finished is the product's fault. */
const MOST_EVENTS = 60;
/** A recovery is short, so chance alone would seldom disturb one. */
const SHARE_OF_RECOVERIES = 0.2;

/** Everything that goes wrong around a run, apart from the faults of single frames. */
export class Events {
  clogs = 0;
  private left = MOST_EVENTS;

  constructor(
    private readonly bench: Bench,
    private readonly stage: Stage,
  ) {
    bench.stirred.add(() => this.schedule(SHARE_OF_RECOVERIES));
    bench.unit.moved.add((move) => {
      bench.deck.begin(move, this.clog(move) ? bench.random.between(0, 0.8) : 1);
      this.schedule(bench.setup.eventsPerMove);
    });
  }

  end(): void {
    this.left = 0;
  }

  private schedule(chance: number): void {
    const { clock, random, setup } = this.bench;
    if (!random.chance(chance)) return;
    const ms = random.chance(0.3) ? random.spread(0.1, 1000) : random.between(0, 200);
    clock.after(ms, () => this.left-- > 0 && this.happen(random.weighted(setup.killsAlone ? KILLS : EVENTS)));
  }

  private count(event: string): void {
    this.bench.tally.count("events", event);
    this.bench.note?.(`EVENT ${event}`);
  }

  private happen(event: string): void {
    const { bench } = this;
    const { host, plant, port, unit, random } = bench;
    const tolerate = (error): void => void (error instanceof LhError || bench.violate("unexpected error", error.stack));
    if (host.isDead) return;
    this.count(event);
    switch (event) {
      case "kill":
        return bench.kill();
      case "kill that loses writes":
        return bench.kill(() => 0);
      case "kill that tears a write":
        return bench.kill((unflushed) => random.whole(0, unflushed));
      case "power cut of the whole bench":
        for (const each of [unit, plant.probe]) each.restart();
        return bench.kill(() => 0);
      case "node deploy":
      case "device deploy":
      case "bus deploy":
        return host.deploy(event);
      case "failed hand-off":
      case "unanswered hand-off":
      case "refused aspiration":
        return void (this.stage.fault = event);
      case "short stroke":
        return void unit.misbehaviours.push({ travelShare: random.between(0.05, 0.45) });
      case "ignored stroke":
        return void unit.misbehaviours.push({ ignored: true });
      case "probe restart":
        return plant.probe.restart();
      case "unplug":
        return port.unplug(random.spread(1, 3000));
      case "stop":
      case "halt":
        return void host.pump.stop(event === "halt").catch(tolerate);
      case "pause":
        return void host.dosing.runs.pause().catch(tolerate);
      default:
        return plant.suffer(event as "collision", unit);
    }
  }

  /** Only a clog that the probe board can feel is played: no software could know of another. */
  private clog(move: Move): boolean {
    const { setup, deck, plant, random, clock } = this.bench;
    const isDose = ["aspirate", "dispense"].includes(move.stroke.name) && deck.needle?.well !== undefined;
    if (setup.killsAlone || !setup.hasProbe || !isDose || this.left <= 0) return false;
    const { aspirate, dispense } = plant.probe.setting<{ aspirate: number; dispense: number }>("clog-thresholds");
    const peak = pressureOf(move, "clog", move.endsAt);
    if ((peak >= aspirate && peak <= dispense) || !random.chance(setup.eventsPerMove / 2)) return false;
    this.left--;
    this.clogs++;
    this.count("clog");
    const simulator = plant["simulator"];
    simulator.fill("clog");
    clock.after(move.endsAt - clock.now() + 0.001, () => {
      // The simulated board latches its alarm only when it is asked.
      plant.probe.answer({ command: PROBE_MODEL.commands["get-clog-status"], channel: 1, wire: "ascii" });
      simulator.fill("liquid");
    });
    return true;
  }
}
