import type { Clock } from "../../../clock";
import type { Model } from "../../base/model";
import { Listeners } from "../../../listeners";
import { HeatedUnit } from "../../base/simulated/heated-unit";
import type { Move } from "../../pump/simulated/move";
import { pressureOf, type Fluid } from "./pressure";
import type { SimulatedPump } from "../../pump/simulated/pump";
import type { Handlers } from "../../base/simulated/unit";

/** What a probe senses around it. */
export interface Surroundings {
  fluidDuring(move: Move): Fluid;
  pumpsSensedBy(probe: SimulatedProbe): SimulatedPump[];
}

const CAPACITANCE = { air: 6450, liquid: 7300 };
/** What an open thermistor reads. */
const BROKEN_SENSOR_C = -40;

/** A probe board whose pressure follows the moves of the pumps that it senses. */
export class SimulatedProbe extends HeatedUnit {
  /** The name of a read whose answer the board sends unasked on CAN. */
  readonly reported = new Listeners<string>();
  hasCollided = false;
  private isInLiquid = false;
  private level: "idle" | "entered" | "left" = "idle";
  private alarm: "ok" | "aspirate-clog" | "dispense-clog" = "ok";
  private alarmClearedAt = -Infinity;
  private noiseState = 1;

  protected readonly handlers: Handlers = {
    "get-version": () => "SIM1.00",
    "get-pressure": () => Math.round(this.pressure() + this.noise()),
    "get-clog-status": () => this.alarm,
    "clear-clog": () => this.clearAlarm(),
    "get-limit-switch": () => this.hasCollided,
    "get-capacitance": () => Math.round(CAPACITANCE[this.isInLiquid ? "liquid" : "air"] + 3 * this.noise()),
    "get-level": () => this.level,
    "reset-level": () => void (this.level = "idle"),
    "set-level-output": ({ inverted, report }: { inverted: boolean; report?: boolean }) => {
      this.store("level-output-inverted", inverted);
      this.store("level-report", report);
    },
    "get-temperature": () => (this.sensorBroken ? BROKEN_SENSOR_C : this.celsius),
    "get-heater-status": () => this.heaterStatus(),
  };

  constructor(
    model: Model,
    address: number,
    clock: Clock,
    private readonly surroundings: Surroundings,
  ) {
    super(model, address, clock);
  }

  get isStreaming(): boolean {
    return this.stored("level-streaming") === true;
  }

  cross(crossing: "entered" | "left"): void {
    this.isInLiquid = crossing === "entered";
    if (!this.setting("level-detection")) return;
    this.level = crossing;
    if (this.stored("level-report")) this.reported.emit("get-level");
  }

  override reset(): void {
    super.reset();
    this.hasCollided = false;
    this.clearAlarm();
  }

  override restart(): void {
    super.restart();
    if (this.restartsOff) for (const name of ["level-detection", "clog-detection"]) this.store(name, false);
    this.level = "idle";
    this.clearAlarm();
  }

  protected activeTarget(): number | undefined {
    return this.setting("heater") ? this.setting("target") : undefined;
  }

  protected override catchUp(): void {
    super.catchUp();
    if (this.alarm !== "ok" || !this.setting("clog-detection")) return;
    const thresholds = this.setting<{ aspirate: number; dispense: number }>("clog-thresholds");
    for (const { lastMove } of this.surroundings.pumpsSensedBy(this)) {
      if (!lastMove || lastMove.endsAt <= this.alarmClearedAt) continue;
      const peak = this.pressureAt(lastMove, Math.min(this.clock.now(), lastMove.endsAt));
      if (peak < thresholds.aspirate) this.alarm = "aspirate-clog";
      else if (peak > thresholds.dispense) this.alarm = "dispense-clog";
    }
  }

  private clearAlarm(): void {
    this.alarm = "ok";
    this.alarmClearedAt = this.clock.now();
  }

  private pressure(): number {
    const pumps = this.surroundings.pumpsSensedBy(this);
    return pumps.reduce((sum, { lastMove }) => sum + (lastMove ? this.pressureAt(lastMove, this.clock.now()) : 0), 0);
  }

  private pressureAt(move: Move, time: number): number {
    return pressureOf(move, this.surroundings.fluidDuring(move), time);
  }

  /** From -1 to 1, and the same on every run. */
  private noise(): number {
    this.noiseState = (this.noiseState * 48271) % 0x7fffffff;
    return (2 * this.noiseState) / 0x7fffffff - 1;
  }

  private heaterStatus(): string {
    const target = this.activeTarget();
    if (this.sensorBroken) return "sensor-fault";
    if (target === undefined) return "idle";
    if (Math.abs(this.celsius - target) <= this.setting<number>("window")) return "at-target";
    return this.celsius < target ? "heating" : "cooling";
  }
}
