import { SimulatedUnit, type Reply, type Request } from "./unit";

const ROOM_C = 22;
const LAG_MS = 1000;
const RUNAWAY_C = 150;

/** A simulated device whose temperature follows its target with a first-order lag. */
export abstract class HeatedUnit extends SimulatedUnit {
  sensorBroken = false;
  /** It acknowledges `off`, and stays on. */
  ignoresOff = false;
  /** It acknowledges being switched on, and stays off. */
  ignoresOn = false;
  /** It acknowledges a target, and keeps the old one. */
  ignoresTarget = false;
  /** While the output is on, it heats towards 150 °C whatever its target. */
  runaway = false;
  /** A restart switches the output off, and a probe board's detection too, even if they were saved as on. */
  restartsOff = false;
  /** The setting that switches the output, and its value for on. */
  protected readonly outputSetting: { name: string; on: boolean } = { name: "heater", on: true };
  protected celsius = ROOM_C;
  private updatedAt = this.clock.now();

  get isOn(): boolean {
    return this.activeTarget() !== undefined;
  }

  override answer(request: Request): Reply {
    const { command, value } = request;
    const { name, on } = this.outputSetting;
    const ignoresSwitch = command.name === `set-${name}` && (value === on ? this.ignoresOn : this.ignoresOff);
    const isIgnored = ignoresSwitch || (command.name === "set-target" && this.ignoresTarget);
    return isIgnored ? { result: undefined } : super.answer(request);
  }

  override reset(): void {
    this.catchUp();
    super.reset();
    this.sensorBroken = this.runaway = this.restartsOff = false;
    this.ignoresOff = this.ignoresOn = this.ignoresTarget = false;
  }

  override restart(): void {
    this.catchUp();
    super.restart();
    if (this.restartsOff) this.store(this.outputSetting.name, !this.outputSetting.on);
  }

  /** Undefined while the output is off. */
  protected abstract activeTarget(): number | undefined;

  protected catchUp(): void {
    const now = this.clock.now();
    const target = this.sensorBroken ? undefined : this.activeTarget();
    const goal = target === undefined ? ROOM_C : this.runaway ? RUNAWAY_C : target;
    this.celsius = goal + (this.celsius - goal) * Math.exp((this.updatedAt - now) / LAG_MS);
    this.updatedAt = now;
  }
}
