import type { Clock } from "../clock";
import type { KnownModel } from "../devices/registry";
import { LhError } from "../errors";
import { Listeners } from "../listeners";
import type { SimulatedEvent } from "./events";
import { HeatedUnit } from "../devices/base/simulated/heated-unit";
import type { Move } from "../devices/pump/simulated/move";
import { SimulatedPidBoard } from "../devices/pid-board/simulated/pid-board";
import type { Fluid } from "../devices/probe/simulated/pressure";
import { SimulatedProbe, type Surroundings } from "../devices/probe/simulated/probe";
import { SimulatedPump } from "../devices/pump/simulated/pump";
import { SimulatedMeter } from "../devices/temp-meter/simulated/temp-meter";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

/** The simulated devices on one bus. Their state follows the clock, and no timer runs while nobody asks. */
export class Simulator implements Surroundings {
  readonly reported = new Listeners<{ probe: SimulatedProbe; command: string }>();
  private needle = { fluid: "liquid" as Fluid, since: -Infinity };
  private readonly plugged = new Set<SimulatedUnit>();
  private readonly made = new Map<string, SimulatedUnit>();

  constructor(readonly clock: Clock) {}

  /** Those that would answer. */
  get units(): SimulatedUnit[] {
    return [...this.plugged].filter(({ offline }) => !offline);
  }

  /** A device that was here before comes back as it was, as a real one does after a deploy. */
  plug(model: KnownModel, address: number): SimulatedUnit {
    const key = `${model.name} ${address}`;
    const unit = this.made.get(key) ?? this.make(model, address);
    this.made.set(key, unit);
    this.plugged.add(unit);
    return unit;
  }

  unplug(unit: SimulatedUnit): void {
    this.plugged.delete(unit);
  }

  /** The pump at the probe's own address, as on CAN, or else all of them. */
  pumpsSensedBy({ address }: SimulatedProbe): SimulatedPump[] {
    const pumps = [...this.plugged].filter((unit) => unit instanceof SimulatedPump);
    const own = pumps.filter((pump) => pump.address === address);
    return own.length > 0 ? own : pumps;
  }

  /** What came into the needle after a move has no part in that move's pressure. */
  fluidDuring({ endsAt }: Move): Fluid {
    return endsAt > this.needle.since ? this.needle.fluid : "liquid";
  }

  /** A clog, air, a broken sensor, a probe's collision and `offline` last until `reset`. */
  trigger(unit: SimulatedUnit, event: SimulatedEvent): void {
    switch (event) {
      case "clog":
      case "air":
        return this.fill(event);
      case "enter-liquid":
      case "leave-liquid":
        return this.probesFor(unit, event).forEach((probe) =>
          probe.cross(event === "enter-liquid" ? "entered" : "left"),
        );
      case "collision":
        if (unit instanceof SimulatedPump) return unit.collide();
        return this.probesFor(unit, event).forEach((probe) => (probe.hasCollided = true));
      case "sensor-fault":
        if (!(unit instanceof HeatedUnit)) throw cannotPlay(unit, event);
        return void (unit.sensorBroken = true);
      case "lose-reply":
        return unit.loseReply();
      case "power-cut":
        return unit.restart();
      case "offline":
        return void (unit.offline = true);
      case "reset":
        this.fill("liquid");
        return unit.reset();
    }
  }

  fill(fluid: Fluid): void {
    this.needle = { fluid, since: this.clock.now() };
  }

  /** A pump stands for the needle on its line. */
  private probesFor(unit: SimulatedUnit, event: SimulatedEvent): SimulatedProbe[] {
    const candidates = unit instanceof SimulatedPump ? [...this.plugged] : [unit];
    const probes = candidates.filter((candidate) => candidate instanceof SimulatedProbe);
    if (probes.length === 0) throw cannotPlay(unit, event);
    return probes;
  }

  private make(model: KnownModel, address: number): SimulatedUnit {
    switch (model.kind) {
      case "pump":
        return new SimulatedPump(model, address, this.clock);
      case "pid-board":
        return new SimulatedPidBoard(model, address, this.clock);
      case "temp-meter":
        return new SimulatedMeter(model, address, this.clock);
      case "probe": {
        const probe = new SimulatedProbe(model, address, this.clock, this);
        probe.reported.add((command) => this.reported.emit({ probe, command }));
        return probe;
      }
    }
  }
}

function cannotPlay({ model }: SimulatedUnit, event: SimulatedEvent): LhError {
  return new LhError("UNSUPPORTED", `a simulated ${model.name} cannot play ${event}. Choose a probe board.`);
}
