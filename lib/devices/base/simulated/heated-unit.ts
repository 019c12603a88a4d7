import { SimulatedUnit } from "./unit";

const ROOM_C = 22;
const LAG_MS = 1000;

/** A simulated device whose temperature follows its target with a first-order lag. */
export abstract class HeatedUnit extends SimulatedUnit {
  sensorBroken = false;
  protected celsius = ROOM_C;
  private updatedAt = this.clock.now();

  override reset(): void {
    this.catchUp();
    super.reset();
    this.sensorBroken = false;
  }

  override restart(): void {
    this.catchUp();
    super.restart();
  }

  /** Undefined while the output is off. */
  protected abstract activeTarget(): number | undefined;

  protected catchUp(): void {
    const now = this.clock.now();
    const goal = (this.sensorBroken ? undefined : this.activeTarget()) ?? ROOM_C;
    this.celsius = goal + (this.celsius - goal) * Math.exp((this.updatedAt - now) / LAG_MS);
    this.updatedAt = now;
  }
}
