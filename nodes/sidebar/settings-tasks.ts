import { isDeepStrictEqual } from "node:util";
import type { StoredSetting } from "../../lib/commands/stored-setting";
import type { Device } from "../../lib/devices/base/device";
import type { Job } from "../../lib/devices/base/job";
import { summaryOf } from "../../lib/devices/registry";
import { hasCode, LhError } from "../../lib/errors";
import { shown } from "../../lib/input/quantity";
import { BACKUP_FORMAT } from "../../lib/operations/backup";
import { backUp, restore } from "../../lib/operations/settings";
import { texts as settingsTexts } from "../../lib/operations/settings-texts";
import type { Actions, SettingView } from "./api";
import { failureOf } from "./failure";
import { onAnyDevice, type DeviceContext, type TaskTable } from "./task-context";
import { texts } from "./texts";

/** These have controls of their own. */
const ELSEWHERE = ["set-address", "set-target", "set-heater", "set-paused"];

/** The settings that no backup holds. */
function unstoredSettings({ available, model }: Device): StoredSetting[] {
  return available.flatMap((set) => {
    const name = set.name.slice("set-".length);
    const get = model.commands[`get-${name}`];
    const isListed = set.setting?.backup === false && !ELSEWHERE.includes(set.name);
    return isListed && get && set.value ? [{ name, schema: set.value.schema, get, set }] : [];
  });
}

async function read(device: Device, setting: StoredSetting, job: Job): Promise<unknown> {
  const result = await device.execute(setting.get, setting.key, job);
  return setting.fromResult?.(result) ?? result;
}

/** Plain reads, which need not wait for the pump's queue. */
export const readSettings = onAnyDevice(({ device, job, monitors, state }) =>
  monitors.of(device).withinShare(async () => {
    const { language } = job;
    const views: SettingView[] = [];
    for (const setting of [...device.storedSettings, ...unstoredSettings(device)]) {
      if (!setting.get[device.endpoint.wire]) continue;
      const { en, zh } = summaryOf(device.model, setting.set);
      const view: SettingView = { name: setting.name, summary: language === "zh-CN" ? zh : en, schema: setting.schema };
      try {
        view.value = await read(device, setting, job);
      } catch (error) {
        // A firmware may lack one setting. But where nothing answers, the others would only time out too.
        if (views.length === 0 || !hasCode(error, "DEVICE_ERROR", "BAD_REPLY", "TIMEOUT")) throw error;
        view.problem = failureOf(error, { language, devices: state.devices }).message;
      }
      views.push(view);
    }
    return views;
  }, job.signal),
);

/** Gives the value that was read back. */
async function write({ device, request: { name, value }, job }: DeviceContext): Promise<unknown> {
  const stored = device.storedSettings.find((setting) => setting.name === name);
  if (stored) {
    const backup = { format: BACKUP_FORMAT, model: device.model.name, settings: { [stored.name]: value } };
    const [difference] = await restore(device, backup, false, job);
    return difference ? difference.backup : read(device, stored, job);
  }
  const setting = unstoredSettings(device).find((known) => known.name === name);
  if (!setting) throw new LhError("INVALID_INPUT", texts.unknownSetting({ name: shown(name) }));
  const written = device.valueFor(setting.set, value);
  await device.execute(setting.set, written, job);
  const held = await read(device, setting, job);
  if (isDeepStrictEqual(held, written)) return held;
  const values = { name: setting.name, stored: shown(held), written: shown(written) };
  throw new LhError("DEVICE_ERROR", settingsTexts.notReadBack(values));
}

export const SETTINGS_TASKS: TaskTable<Pick<Actions, "write" | "save" | "backup" | "restore">> = {
  write: onAnyDevice(write),
  save: onAnyDevice(async ({ device, job }) => void (await device.execute(device.command("save"), undefined, job))),
  backup: onAnyDevice(({ device, job }) => backUp(device, job)),
  restore: onAnyDevice(async ({ device, request, job }) =>
    (await restore(device, request.value, false, job)).map(({ name }) => name),
  ),
};
