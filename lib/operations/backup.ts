import { LhError } from "../errors";
import { isBlank, readObject, readWhole, refusal, shown } from "../input/quantity";
import type { Command } from "../commands/command";
import type { Device } from "../devices/base/device";
import { readValue } from "../input/read-value";
import { isNeverRestored, type StoredSetting } from "../commands/stored-setting";
import type { Model } from "../devices/base/model";
import type { Text } from "../phrase";
import { texts } from "./settings-texts";

export const BACKUP_FORMAT = 1;
/** Channel 0 is refused everywhere: on the PID board, `set-p` on it is byte for byte `set-address`. */
export const CHANNELS = { min: 1, max: 255 };

/** A device's settings, as the settings node gives them. */
export interface Backup {
  format: number;
  model: string;
  /** Only for a model with channels. */
  channel?: number;
  /** Read-only settings that the raw values depend on. */
  context?: Record<string, unknown>;
  settings: Record<string, unknown>;
}

/** A backup whose every value fits the device's rows. */
export interface CheckedBackup extends Pick<Backup, "channel" | "context"> {
  entries: { setting: StoredSetting; value: unknown }[];
  /** Settings that a restore never writes, or that this wire lacks. */
  skipped: string[];
}

/**
 * Checks a whole backup against the device's table. `allModels` lets it hold what any of them never restores, such as
 * an address.
 */
export function checkBackup(
  device: Device,
  input: unknown,
  allModels: readonly Model[] = [device.model],
): CheckedBackup {
  const { format, model, channel, context, settings } = readObject(input, texts.backup());
  const ownModel = device.model.name;
  if (Number(format) !== BACKUP_FORMAT || typeof format === "boolean") {
    throw refusal(format, part("format"), texts.readsFormat({ format: BACKUP_FORMAT }));
  }
  if (isBlank(model)) throw new LhError("INVALID_INPUT", texts.noModel({ model: ownModel }));
  if (model !== ownModel)
    throw new LhError("INVALID_INPUT", texts.otherModel({ given: shown(model), model: ownModel }));
  const { storedSettings } = device;
  const isSkipped = (name: string): boolean =>
    !storedSettings.some(({ set }) => set.name === `set-${name}`) &&
    allModels.some(({ commands }) => isNeverRestored(commands, name));
  const checked: CheckedBackup = {
    channel: isBlank(channel) ? undefined : readWhole(channel, part("channel"), CHANNELS),
    context: isBlank(context) ? undefined : checkContext(device, context),
    entries: [],
    skipped: [],
  };
  for (const [name, stored] of Object.entries(readObject(settings, part("settings")))) {
    const setting = storedSettings.find((known) => known.name === name);
    if (!setting && !isSkipped(name)) {
      throw new LhError("INVALID_INPUT", texts.unknownSetting({ name: shown(name), model: ownModel }));
    }
    const value = setting && readValue(setting.schema, stored, part(name));
    if (setting?.set[device.endpoint.wire]) checked.entries.push({ setting, value });
    else checked.skipped.push(name);
  }
  return checked;
}

const part = (name: string): Text => texts.partOfBackup({ name });

/** The name under which a backup's `context` holds the result of this read. */
export const contextName = ({ name }: Command<void>): string => name.slice("get-".length);

function checkContext({ settingsContext }: Device, input: unknown): Record<string, unknown> {
  const given = readObject(input, part("context"));
  const context: Record<string, unknown> = {};
  for (const command of settingsContext) {
    const name = contextName(command);
    context[name] = command.result && readValue(command.result.schema, given[name], part(name));
  }
  return context;
}
