import type { Command } from "../../lib/commands/command";
import type { Device } from "../../lib/devices/base/device";
import { Heater } from "../../lib/devices/base/heater";
import { readWord, refusal } from "../../lib/input/quantity";
import { kindOf, unitOf } from "../../lib/protocol/schema";
import { outputOf } from "../common/action/action";
import { ANY_DEVICE, deviceAction, type DeviceCall } from "../common/action/device-action";
import { Prepared } from "../common/register";

/** Sends nothing, and gives the names of the device's commands on its bus. */
const LIST_COMMANDS = "list-commands";

export = deviceAction("lh-command", ANY_DEVICE, (properties) => {
  const chosen = properties.text("command");

  function commandOf({ device, msg, job }: DeviceCall<Device>): Command | undefined {
    const name = readWord(chosen ?? msg.command);
    if (!name) throw refusal(msg.command, "msg.command", "name a command there, or choose one in the node");
    job.details.command = name;
    return name === LIST_COMMANDS ? undefined : device.command(name);
  }

  return {
    output: outputOf(properties),
    input: "value",
    needsInput: (call) => commandOf(call)?.value !== undefined,
    inputUnit: (call) => kindOf(commandOf(call)?.value?.schema),
    effect(call) {
      const { device, input } = call;
      const command = commandOf(call);
      if (command?.kind !== "write" || !(device instanceof Heater)) return command?.kind ?? "read";
      return device.turnsOff(command, new Prepared(() => device.valueFor(command, input)).value) ? "shutoff" : "write";
    },
    async run(call) {
      const { device, input, job } = call;
      const command = commandOf(call);
      if (!command) return { payload: device.available.map(({ name }) => name) };
      const result = await device.execute(command, device.valueFor(command, input), job);
      const schema = command.result?.schema;
      return command.kind === "read" ? { payload: result, unit: unitOf(schema), kind: kindOf(schema) } : {};
    },
  };
});
