import { HeatedUnit } from "./heated-unit";
import type { Handlers } from "./unit";

/** The simulated counterpart of `ModbusHeater`. */
export class SimulatedModbusHeater extends HeatedUnit {
  protected readonly handlers: Handlers = {
    "get-temperature": () => this.celsius,
    "get-sensor-fault": () => this.sensorBroken,
  };

  protected activeTarget(): number | undefined {
    return this.setting("heater") ? this.setting("target") : undefined;
  }
}
