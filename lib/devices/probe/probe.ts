import { LhError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import { Heater } from "../base/heater";
import type { StoredSetting } from "../../commands/stored-setting";
import type { PROBE_MODEL } from "./commands";

export class Probe extends Heater<typeof PROBE_MODEL> {
  protected readonly output = { set: this.commands["set-heater"], get: this.commands["get-heater"], on: true };

  async measure(options: SendOptions): Promise<number> {
    const celsius = await this.endpoint.ask(this.commands["get-temperature"], options);
    if ((await this.endpoint.ask(this.commands["get-heater-status"], options)) !== "sensor-fault") return celsius;
    const advice = "Check the sensor's wires, then send clear-heater-fault.";
    throw new LhError("SENSOR_FAULT", `its temperature sensor is open or shorted. ${advice}`);
  }

  readTarget(options: SendOptions): Promise<number> {
    return this.endpoint.ask(this.commands["get-target"], options);
  }

  override get storedSettings(): StoredSetting[] {
    const get = this.commands["get-level-output-inverted"];
    const set = this.commands["set-level-output"];
    const toValue = (inverted: unknown): unknown => ({ inverted });
    return [...super.storedSettings, { name: "level-output-inverted", schema: { type: "boolean" }, get, set, toValue }];
  }

  protected async writeTarget(celsius: number, options: SendOptions): Promise<number> {
    await this.endpoint.send(this.commands["set-target"], celsius, options);
    return celsius;
  }
}
