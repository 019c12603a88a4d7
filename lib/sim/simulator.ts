import type { Clock } from "../clock";
import type { Model } from "../devices/base/model";
import { definitionOf } from "../devices/registry";
import { LhError } from "../errors";
import { Listeners } from "../listeners";
import type { SerialFrame } from "../protocol/frame";
import type { SimulatedEvent } from "./events";
import { texts } from "./texts";
import { HeatedUnit } from "../devices/base/simulated/heated-unit";
import type { Move } from "../devices/pump/simulated/move";
import type { Fluid } from "../devices/probe/simulated/pressure";
import { SimulatedProbe, type Surroundings } from "../devices/probe/simulated/probe";
import { SimulatedPump } from "../devices/pump/simulated/pump";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

/** Equipment on the RS-485 line that this package does not drive. It hears every request, and may answer it. */
export type ForeignDevice = (request: SerialFrame) => SerialFrame | undefined;

/** The simulated devices on one bus. Their state follows the clock, and no timer runs while nobody asks. */
export class Simulator implements Surroundings {
  readonly reported = new Listeners<{ probe: SimulatedProbe; command: string }>();
  readonly foreignDevices = new Set<ForeignDevice>();
  private needle = { fluid: "liquid" as Fluid, since: -Infinity };
  private readonly plugged = new Set<SimulatedUnit>();
  private readonly made = new Map<string, SimulatedUnit>();

  constructor(readonly clock: Clock) {}

  /** Those that would answer. */
  get units(): SimulatedUnit[] {
    return [...this.plugged].filter(({ offline }) => !offline);
  }

  /** A device that was here before comes back as it was, as a real one does after a deploy. */
  plug(model: Model, address: number): SimulatedUnit {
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
      case "stop-short":
        if (unit instanceof SimulatedPump) return void unit.misbehaviours.push({ travelShare: 0.5 });
        throw new LhError("UNSUPPORTED", texts.needsPump({ model: unit.model.name, event }));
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

  private make(model: Model, address: number): SimulatedUnit {
    const unit = definitionOf(model).simulate(model, address, this.clock, this);
    if (unit instanceof SimulatedProbe) unit.reported.add((command) => this.reported.emit({ probe: unit, command }));
    return unit;
  }
}

function cannotPlay({ model }: SimulatedUnit, event: SimulatedEvent): LhError {
  return new LhError("UNSUPPORTED", texts.needsProbe({ model: model.name, event }));
}
