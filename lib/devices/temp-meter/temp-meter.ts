import { hasCode, LhError } from "../../errors";
import type { Command } from "../../commands/command";
import { optionsFor } from "../base/device";
import type { SendOptions } from "../base/endpoint";
import { Heater } from "../base/heater";
import type { Job } from "../base/job";
import type { TEMP_METER_MODEL } from "./commands";
import { getFormat, temperatureField } from "./format";
import { writeForm } from "./registers";

/** Where the manual's table has the room temperature. Its examples, and so the row, use 31. */
const TABLED_ROOM_REGISTER = 30;

export class TempMeter extends Heater<typeof TEMP_METER_MODEL> {
  protected readonly output = { set: this.commands["set-paused"], get: this.commands["get-paused"], on: false };

  measure(options: SendOptions): Promise<number> {
    return this.readTemperature(this.commands["get-temperature"], options);
  }

  readTarget(options: SendOptions): Promise<number> {
    return this.readTemperature(this.commands["get-target"], options);
  }

  override get settingsContext(): Command<void>[] {
    return [this.commands["get-decimals"], this.commands["get-fahrenheit"]];
  }

  override async write(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command !== this.commands["set-room-temperature"]) return super.write(command, value, job);
    if (await this.endpoint.ask(this.commands["get-fahrenheit"], { ...optionsFor(job), evenIfOffline: true })) {
      throw this.lacks("unit for the room temperature while it shows °F. Switch its front panel to °C first");
    }
    return super.write(command, value, job).catch((error: unknown) => {
      if (!hasCode(error, "DEVICE_ERROR")) throw error;
      return super.write({ ...command, rtu: writeForm(TABLED_ROOM_REGISTER) }, value, job);
    });
  }

  /** Read back, since the meter may clamp a target to its input range, and the format may have changed meanwhile. */
  protected async writeTarget(celsius: number, options: SendOptions): Promise<number> {
    const value = temperatureField(await this.endpoint.ask(getFormat, options));
    const rounded = value.read(value.write(celsius, "rtu"), "rtu");
    this.assertWithinLimit(rounded, "the target, rounded to the meter's resolution,");
    await this.endpoint.send({ ...this.commands["set-target"], value }, celsius, options);
    const stored = await this.readTarget(options);
    if (stored === rounded) return stored;
    throw new LhError(
      "DEVICE_ERROR",
      `holds a target of ${stored} °C, not ${rounded} °C. Check its input range and lock.`,
    );
  }

  /** The format is read on both sides of the value, since the front panel or a loose sensor can change it at any time. */
  private async readTemperature(command: Command<void, number>, options: SendOptions): Promise<number> {
    const before = await this.endpoint.ask(getFormat, options);
    const celsius = await this.endpoint.ask({ ...command, result: temperatureField(before) }, options);
    const after = await this.endpoint.ask(getFormat, options);
    if (command.name === "get-temperature" && (before.sensorFault || after.sensorFault)) {
      throw new LhError("SENSOR_FAULT", "its temperature sensor is broken or not connected. Check the sensor's wires.");
    }
    if (before.decimals === after.decimals && before.fahrenheit === after.fahrenheit) return celsius;
    throw new LhError("DEVICE_ERROR", "its decimals or unit changed during the reading. Read again.");
  }
}
