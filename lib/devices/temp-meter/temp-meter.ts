import { hasCode, LhError } from "../../errors";
import type { Command } from "../../commands/command";
import { writeForm } from "../../commands/modbus-rows";
import type { Field } from "../../protocol/fields";
import { optionsFor } from "../base/device";
import type { SendOptions } from "../base/endpoint";
import { Heater } from "../base/heater";
import { texts as heaterTexts } from "../base/heater-texts";
import { checkBeforeWrites, findWrongReplyLength, type IdentityCheck } from "../base/identity";
import type { Job } from "../base/job";
import { assertWithinLimit } from "../base/target-writer";
import type { TEMP_METER_MODEL } from "./commands";
import { getFormat, isPossibleFormat, temperatureField } from "./format";
import { texts } from "./texts";

/** Where the manual's table has the room temperature. Its examples, and so the row, use 31. */
const TABLED_ROOM_REGISTER = 30;

/** The Modbus temperature meter. Its front panel can change the scale and the unit of its temperatures at any time. */
export class TempMeter extends Heater<typeof TEMP_METER_MODEL> {
  protected readonly output = { set: this.commands["set-paused"], get: this.commands["get-paused"], on: false };

  measure(options: SendOptions): Promise<number> {
    return this.readTemperature(this.commands["get-temperature"], options);
  }

  override readTarget(options: SendOptions): Promise<number> {
    return this.readTemperature(this.commands["get-target"], options);
  }

  override get settingsContext(): Command<void>[] {
    return [this.commands["get-decimals"], this.commands["get-fahrenheit"]];
  }

  override async write(command: Command, value: unknown, job: Job): Promise<unknown> {
    if (command !== this.commands["set-room-temperature"]) return super.write(command, value, job);
    if (await this.endpoint.ask(this.commands["get-fahrenheit"], { ...optionsFor(job), evenIfOffline: true })) {
      throw new LhError("UNSUPPORTED", texts.roomInFahrenheit());
    }
    return super.write(command, value, job).catch((error: unknown) => {
      if (!hasCode(error, "DEVICE_ERROR")) throw error;
      return super.write({ ...command, rtu: writeForm(TABLED_ROOM_REGISTER) }, value, job);
    });
  }

  override async checkTargets(targets: number[], options: SendOptions): Promise<void> {
    const field = temperatureField(await this.endpoint.ask(getFormat, options));
    for (const celsius of targets) this.roundTarget(celsius, field);
  }

  protected override async writeTarget(celsius: number, options: SendOptions): Promise<number> {
    const value = temperatureField(await this.endpoint.ask(getFormat, options));
    const rounded = this.roundTarget(celsius, value);
    await this.endpoint.send({ ...this.commands["set-target"], value }, celsius, options);
    return rounded;
  }

  /** The meter has no identity to read, so its registers up to the last must exist and hold values that it can have. */
  protected override identityCheck(): IdentityCheck {
    return checkBeforeWrites(async (ask) => {
      const wrongLength = await findWrongReplyLength(ask, 4);
      if (wrongLength) return wrongLength;
      if (!isPossibleFormat(await ask(getFormat))) return texts.otherRegisters();
      await ask(this.commands["get-paused"]);
      return undefined;
    });
  }

  protected override async readState(options: SendOptions): Promise<object> {
    return { ...(await super.readState(options)), duty: await this.endpoint.ask(this.commands["get-duty"], options) };
  }

  private roundTarget(celsius: number, field: Field<number>): number {
    const rounded = field.read(field.write(celsius, "rtu"), "rtu");
    assertWithinLimit(rounded, this.maxTemp, heaterTexts.roundedOverLimit);
    return rounded;
  }

  /** The format is read on both sides of the value, since the front panel or a loose sensor can change it at any time. */
  private async readTemperature(command: Command<void, number>, options: SendOptions): Promise<number> {
    const before = await this.endpoint.ask(getFormat, options);
    const celsius = await this.endpoint.ask({ ...command, result: temperatureField(before) }, options);
    const after = await this.endpoint.ask(getFormat, options);
    if (command.name === "get-temperature" && (before.sensorFault || after.sensorFault)) {
      throw new LhError("SENSOR_FAULT", texts.sensorFault());
    }
    if (before.decimals === after.decimals && before.fahrenheit === after.fahrenheit) return celsius;
    throw new LhError("DEVICE_ERROR", texts.formatChanged());
  }
}
