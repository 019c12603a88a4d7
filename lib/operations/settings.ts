import { isDeepStrictEqual } from "node:util";
import { LhError } from "../errors";
import { shown } from "../input/quantity";
import { BACKUP_FORMAT, checkBackup, contextName, type Backup, type CheckedBackup } from "./backup";
import { takesChannel } from "../commands/command";
import { optionsFor, type Device } from "../devices/base/device";
import type { Job } from "../devices/base/job";
import type { StoredSetting } from "../commands/stored-setting";
import { MODELS } from "../devices/registry";
import { texts } from "./settings-texts";

export interface Difference {
  name: string;
  device: unknown;
  backup: unknown;
}

/** Reads every setting that a backup holds. */
export function backUp(device: Device, job: Job): Promise<Backup> {
  return device.exclusively(job, async () => {
    const stored = device.storedSettings.filter(({ get }) => get[device.endpoint.wire]);
    const values = await readAll(device, stored, job);
    return {
      format: BACKUP_FORMAT,
      model: device.model.name,
      ...(stored.some(({ get }) => takesChannel(get)) && { channel: job.channel }),
      ...(device.settingsContext.length > 0 && { context: await readContext(device, job) }),
      settings: Object.fromEntries(stored.map(({ name }, index) => [name, values[index]])),
    };
  });
}

/** Lists the settings in which the device differs from a backup, given as a user has it. */
export async function diff(device: Device, input: unknown, job: Job): Promise<Difference[]> {
  const backup = openBackup(device, input, job);
  return device.exclusively(job, async () => (await compare(device, backup, job)).map(({ difference }) => difference));
}

/** Checks a backup whole, then writes only what differs, and reads each write back. */
export async function restore(device: Device, input: unknown, save: boolean, job: Job): Promise<Difference[]> {
  const backup = openBackup(device, input, job);
  return device.exclusively(job, async () => {
    const toWrite = await compare(device, backup, job);
    const mended: string[] = (job.details.mended = []);
    for (const { setting, difference } of toWrite) {
      job.report({ is: "steps", done: mended.length, of: toWrite.length });
      await device.write(setting.set, setting.toValue?.(difference.backup) ?? difference.backup, job);
      const stored = await readSetting(device, setting, job);
      if (!isDeepStrictEqual(stored, difference.backup)) {
        const values = { name: setting.name, stored: shown(stored), written: shown(difference.backup) };
        throw new LhError("DEVICE_ERROR", texts.notReadBack(values));
      }
      mended.push(setting.name);
    }
    const saveCommand = device.model.commands.save;
    if (save && saveCommand) await device.write(saveCommand, undefined, job);
    if (toWrite.some(({ setting }) => setting.needsRestart)) {
      job.warn(save ? texts.needsRestart() : texts.needsSaveAndRestart());
    }
    return toWrite.map(({ difference }) => difference);
  });
}

/** A backup goes back to its own channel, unless the node or the message names one. */
function openBackup(device: Device, input: unknown, job: Job): CheckedBackup {
  const backup = checkBackup(device, input, [device.model, ...MODELS]);
  if (job.details.channel === undefined) job.channel = backup.channel ?? job.channel;
  return backup;
}

async function compare(
  device: Device,
  { entries, skipped, context }: CheckedBackup,
  job: Job,
): Promise<{ setting: StoredSetting; difference: Difference }[]> {
  if (skipped.length > 0) job.details.skipped = skipped;
  for (const [name, value] of Object.entries(context ? await readContext(device, job) : {})) {
    if (context?.[name] === value) continue;
    throw new LhError("INVALID_INPUT", texts.otherContext({ name, now: shown(value), before: shown(context?.[name]) }));
  }
  const values = await readAll(
    device,
    entries.map(({ setting }) => setting),
    job,
  );
  return entries
    .map(({ setting, value }, index) => ({
      setting,
      difference: { name: setting.name, device: values[index], backup: value },
    }))
    .filter(({ difference }) => !isDeepStrictEqual(difference.device, difference.backup));
}

async function readAll(device: Device, settings: StoredSetting[], job: Job): Promise<unknown[]> {
  const values: unknown[] = [];
  for (const setting of settings) {
    job.report({ is: "steps", done: values.length, of: settings.length });
    values.push(await readSetting(device, setting, job));
  }
  return values;
}

async function readSetting(device: Device, setting: StoredSetting, job: Job): Promise<unknown> {
  const result = await device.endpoint.send(setting.get, setting.key, { ...optionsFor(job), evenIfOffline: true });
  return setting.fromResult?.(result) ?? result;
}

async function readContext(device: Device, job: Job): Promise<Record<string, unknown>> {
  const context: Record<string, unknown> = {};
  for (const command of device.settingsContext) {
    context[contextName(command)] = await device.endpoint.ask(command, optionsFor(job));
  }
  return context;
}
