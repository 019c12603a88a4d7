import type { Command } from "../../lib/commands/command";
import type { Device } from "../../lib/devices/base/device";
import { Heater } from "../../lib/devices/base/heater";
import { Pump } from "../../lib/devices/pump/pump";
import type { Stroke } from "../../lib/devices/pump/stroke";
import { readWord, refusal } from "../../lib/input/quantity";
import { kindOf, unitOf } from "../../lib/protocol/schema";
import { deviceAction, type DeviceRequest } from "../common/action/device-action";
import { ANY_DEVICE } from "../common/action/device-types";
import { texts } from "../common/action/texts";
import { Checked } from "../common/checked";
import { PROPERTIES } from "./properties";

/** Sends nothing, and gives the names of the device's commands on its bus. */
const LIST_COMMANDS = "list-commands";

export = deviceAction("lh-command", ANY_DEVICE, ({ properties }) => {
  const { command: chosen, value, output } = properties.read(PROPERTIES);

  function commandOf({ device, msg, job }: DeviceRequest<Device>): Command | undefined {
    const name = readWord(chosen ?? msg.command);
    if (!name) throw refusal(msg.command, "msg.command", texts.nameCommand());
    job.details.command = name;
    return name === LIST_COMMANDS ? undefined : device.command(name);
  }

  return {
    output,
    input: value,
    needsInput: (request) => commandOf(request)?.value !== undefined,
    inputUnit: (request) => kindOf(commandOf(request)?.value?.schema),
    effect(request) {
      const { device, input } = request;
      const command = commandOf(request);
      if (command?.kind !== "write" || !(device instanceof Heater)) return command?.kind ?? "read";
      return device.turnsOff(command, new Checked(() => device.valueFor(command, input)).value) ? "shutoff" : "write";
    },
    async run(request) {
      const { device, input, job, alsoHolds } = request;
      const command = commandOf(request);
      if (!command) return { payload: device.commandNames };
      const given = device.valueFor(command, input);
      if (command.kind === "stroke" && device instanceof Pump) {
        await device.stroke({ name: command.name, value: given } as Stroke, job, { alsoHolds });
        return {};
      }
      if (device instanceof Pump) device.noteOtherReservations(job, alsoHolds);
      const result = await device.execute(command, given, job);
      const schema = command.result?.schema;
      return command.kind === "read" ? { payload: result, unit: unitOf(schema), kind: kindOf(schema) } : {};
    },
  };
});
