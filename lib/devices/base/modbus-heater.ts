import type { Command } from "../../commands/command";
import { LhError } from "../../errors";
import { catalogue } from "../../phrase";
import type { SendOptions } from "./endpoint";
import { Heater } from "./heater";
import type { Model } from "./model";

const texts = catalogue("modbus-heater", {
  sensorFault: {
    en: "its temperature sensor is broken or not connected. Check the sensor's wires.",
    zh: "温度传感器损坏或未连接。请检查传感器接线。",
  },
});

/** The rows that `ModbusHeater` needs. Temperatures are in °C, and `heater` is true for on. */
export type ModbusHeaterModel = Model & {
  maxTemp: number;
  commands: {
    "get-temperature": Command<void, number>;
    "get-sensor-fault": Command<void, boolean>;
    "set-target": Command<number, void>;
    "get-target": Command<void, number>;
    "set-heater": Command<boolean, void>;
    "get-heater": Command<void, boolean>;
  };
};

/** A heater with one plain register for each of its values. Such a model needs no class of its own. */
export class ModbusHeater extends Heater<ModbusHeaterModel> {
  protected readonly output = { set: this.commands["set-heater"], get: this.commands["get-heater"], on: true };

  async measure(options: SendOptions): Promise<number> {
    const celsius = await this.endpoint.ask(this.commands["get-temperature"], options);
    if (!(await this.endpoint.ask(this.commands["get-sensor-fault"], options))) return celsius;
    throw new LhError("SENSOR_FAULT", texts.sensorFault());
  }
}
