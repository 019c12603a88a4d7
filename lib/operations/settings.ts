import { isDeepStrictEqual } from "node:util";
import { LhError } from "../errors";
import { show } from "../input/quantity";
import { BACKUP_FORMAT, contextName, type Backup, type CheckedBackup } from "./backup";
import { takesChannel } from "../commands/command";
import { optionsFor, type Device } from "../devices/base/device";
import type { Job } from "../devices/base/job";
import type { StoredSetting } from "../commands/stored-setting";

export interface Difference {
  name: string;
  device: unknown;
  backup: unknown;
}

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

export function diff(device: Device, backup: CheckedBackup, job: Job): Promise<Difference[]> {
  return device.exclusively(job, async () => (await compare(device, backup, job)).map(({ difference }) => difference));
}

/** Writes only what differs, and reads each write back. */
export function restore(device: Device, backup: CheckedBackup, save: boolean, job: Job): Promise<Difference[]> {
  return device.exclusively(job, async () => {
    const toMend = await compare(device, backup, job);
    const mended: string[] = (job.details.mended = []);
    for (const { setting, difference } of toMend) {
      job.report({ is: "steps", done: mended.length, of: toMend.length });
      await device.write(setting.set, setting.toValue?.(difference.backup) ?? difference.backup, job);
      const stored = await readSetting(device, setting, job);
      if (!isDeepStrictEqual(stored, difference.backup)) {
        const mismatch = `${setting.name} reads ${show(stored)} after ${show(difference.backup)} was written`;
        throw new LhError("DEVICE_ERROR", `${mismatch}. The restore stopped there; lh.mended lists what was done.`);
      }
      mended.push(setting.name);
    }
    const saveCommand = device.model.commands.save;
    if (save && saveCommand) await device.write(saveCommand, undefined, job);
    if (toMend.some(({ setting }) => setting.needsRestart)) {
      job.warn(`The calibration takes effect after ${save ? "" : "save and "}restart.`);
    }
    return toMend.map(({ difference }) => difference);
  });
}

async function compare(
  device: Device,
  { entries, skipped, context }: CheckedBackup,
  job: Job,
): Promise<{ setting: StoredSetting; difference: Difference }[]> {
  if (skipped.length > 0) job.details.skipped = skipped;
  for (const [name, value] of Object.entries(context ? await readContext(device, job) : {})) {
    if (context?.[name] === value) continue;
    const mismatch = `its ${name} is ${show(value)} but was ${show(context?.[name])} in the backup`;
    throw new LhError(
      "INVALID_INPUT",
      `${mismatch}, so the raw values would mean something else. Set it on the front panel.`,
    );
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
