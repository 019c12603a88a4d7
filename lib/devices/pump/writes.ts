import { isDeepStrictEqual } from "node:util";
import type { Command } from "../../commands/command";
import type { StoredSetting } from "../../commands/stored-setting";
import { LhError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import type { CheckedEndpoint } from "./checked-endpoint";
import type { PumpCommands } from "./commands";
import { calibrationPoints, DIRECTIONS, TABLE_COUNT, type Calibration } from "./fields";
import { texts } from "./texts";

/** A write in several CAN frames is read back: its acknowledgement does not say that every frame arrived. */
export async function writeAndReadBack(
  endpoint: CheckedEndpoint,
  { set, get }: { set: Command; get: Command },
  value: unknown,
  options: SendOptions,
): Promise<void> {
  for (let tries = 0; tries < endpoint.bus.attempts; tries++) {
    await endpoint.send(set, value, options);
    const stored = await endpoint.send(get, get.value && value, { ...options, evenIfOffline: true });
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
