import type { Clock } from "../../../clock";
import type { Model } from "../../base/model";
import { temperatureField } from "../format";
import { s16, type Field } from "../../../protocol/fields";
import { HeatedUnit } from "../../base/simulated/heated-unit";
import type { Handlers } from "../../base/simulated/unit";

const BROKEN_SENSOR_READING = 9999;
const register = s16();

/** It shows one decimal, in Celsius. `store` stands in for its front panel. */
export class SimulatedMeter extends HeatedUnit {
  protected override readonly outputSetting = { name: "paused", on: false };
  protected readonly handlers: Handlers = {
    "get-temperature": () =>
      this.sensorBroken ? BROKEN_SENSOR_READING : register.read(this.shown().write(this.celsius, "rtu"), "rtu"),
    "get-sensor-fault": () => this.sensorBroken,
    "get-duty": () => Math.min(100, Math.max(0, 20 * ((this.activeTarget() ?? -Infinity) - this.celsius + 1))),
  };

  constructor(model: Model, address: number, clock: Clock) {
    super(model, address, clock);
    this.store("decimals", 1);
    this.store("target", 10 * this.setting<number>("target"));
    this.save();
  }

  protected activeTarget(): number | undefined {
    return this.setting("paused") ? undefined : this.shown().read(register.write(this.setting("target"), "rtu"), "rtu");
  }

  private shown(): Field<number> {
    return temperatureField({ decimals: this.setting("decimals"), fahrenheit: Number(this.setting("fahrenheit")) });
  }
}
