import { isDeepStrictEqual } from "node:util";
import type { Command } from "../../commands/command";
import type { StoredSetting } from "../../commands/stored-setting";
import { LhError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import type { CheckedEndpoint } from "./checked-endpoint";
import type { PumpCommands } from "./commands";
import { calibrationPoints, DIRECTIONS, TABLE_COUNT, type Calibration } from "./fields";
import { restart } from "./restart";
import type { StrokeRunner } from "./stroke-runner";
import { texts } from "./texts";

/** Sends a write, reads back those that need it, and drops what was known of the pump and is changed by it. */
export async function writeToPump(
  runner: StrokeRunner,
  command: Command,
  value: unknown,
  options: SendOptions,
): Promise<unknown> {
  const { endpoint, travel } = runner;
  if (endpoint.needsCheckBefore(command)) await endpoint.identify(options);
  if (command.name === "restart") return restart(endpoint, options).then(() => runner.noteRestart(true));
  if (command.name === "set-pipetting") travel.notePipettingWritten();
  if (command.name === "set-calibration") await travel.tables.beforeWrite(value as Calibration, options);
  if (endpoint.unchecked.exchange(command, value).frames.length === 1) return endpoint.send(command, value, options);
  return writeAndReadBack(endpoint, command, value, options);
}

/** A write in several CAN frames is read back: its acknowledgement does not say that every frame arrived. */
async function writeAndReadBack(
  endpoint: CheckedEndpoint,
  set: Command,
  value: unknown,
  options: SendOptions,
): Promise<void> {
  const get: Command = endpoint.commands[set.name.replace("set-", "get-") as keyof PumpCommands];
  for (let tries = 0; tries < endpoint.bus.attempts; tries++) {
    await endpoint.send(set, value, options);
    const stored = await endpoint.send(get, get.value && value, options);
    if (isDeepStrictEqual(stored, value)) return;
  }
  throw new LhError("DEVICE_ERROR", texts.writeNotStored({ command: set.name }));
}

/** Each calibration table as a setting that a backup holds. */
export function tableSettings(commands: PumpCommands): StoredSetting[] {
  return Array.from({ length: TABLE_COUNT }, (_, table) =>
    DIRECTIONS.map((direction): StoredSetting => ({
      name: `calibration-${table}-${direction}`,
      schema: calibrationPoints.schema,
      get: commands["get-calibration"],
      set: commands["set-calibration"],
      key: { table, direction },
      fromResult: (result) => (result as Calibration).points,
      toValue: (points) => ({ table, direction, points }),
      needsRestart: true,
    })),
  ).flat();
}
