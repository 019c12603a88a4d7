import { SimulatedUnit } from "../../base/simulated/unit";

/** The board documents nothing but its settings. */
export class SimulatedPidBoard extends SimulatedUnit {
  protected readonly handlers = {};

  protected catchUp(): void {
    // Nothing in it changes with time.
  }
}
