import { LhError } from "../errors";
import { isBlank, readObject, readWhole, refusal, show } from "../input/quantity";
import type { Command } from "../commands/command";
import type { Device } from "../devices/base/device";
import { readValue } from "../input/read-value";
import type { StoredSetting } from "../commands/stored-setting";

export const BACKUP_FORMAT = 1;
/** Channel 0 is refused everywhere: on the PID board, `set-p` on it is byte for byte `set-address`. */
export const CHANNELS = { min: 1, max: 255 };

export interface Backup {
  format: number;
  model: string;
  /** Only for a model with channels. */
  channel?: number;
  /** Read-only settings that the raw values depend on. */
  context?: Record<string, unknown>;
  settings: Record<string, unknown>;
}

export interface CheckedBackup extends Pick<Backup, "channel" | "context"> {
  entries: { setting: StoredSetting; value: unknown }[];
  /** Settings that a restore never writes, or that this wire lacks. */
  skipped: string[];
}

const NEVER_RESTORED = ["address", "heater", "paused", "target", "manual-mode", "room-temperature", "level-streaming"];

/** Checks a whole backup against the device's table, before anything is sent. */
export function checkBackup(device: Device, input: unknown): CheckedBackup {
  const { format, model, channel, context, settings } = readObject(input, "the backup");
  if (Number(format) !== BACKUP_FORMAT || typeof format === "boolean") {
    throw refusal(format, "the backup's format", `this version reads format ${BACKUP_FORMAT}`);
  }
  if (model !== device.model.name) {
    throw new LhError("INVALID_INPUT", `the backup is of the model ${show(model)}, not of the ${device.model.name}.`);
  }
  const known = new Map(device.storedSettings.map((setting) => [setting.name, setting]));
  const checked: CheckedBackup = {
    channel: isBlank(channel) ? undefined : readWhole(channel, "the backup's channel", CHANNELS),
    context: isBlank(context) ? undefined : checkContext(device, context),
    entries: [],
    skipped: [],
  };
  for (const [name, stored] of Object.entries(readObject(settings, "the backup's settings"))) {
    const setting = known.get(name);
    if (!setting && !NEVER_RESTORED.includes(name)) {
      throw new LhError(
        "INVALID_INPUT",
        `the backup holds ${show(name)}, which is no setting of the ${device.model.name}.`,
      );
    }
    const value = setting && readValue(setting.schema, stored, `the backup's ${name}`);
    if (setting?.set[device.endpoint.wire]) checked.entries.push({ setting, value });
    else checked.skipped.push(name);
  }
  return checked;
}

export const contextName = ({ name }: Command<void>): string => name.slice("get-".length);

function checkContext({ settingsContext }: Device, input: unknown): Record<string, unknown> {
  const given = readObject(input, "the backup's context");
  const context: Record<string, unknown> = {};
  for (const command of settingsContext) {
    const name = contextName(command);
    context[name] = command.result && readValue(command.result.schema, given[name], `the backup's ${name}`);
  }
  return context;
}
