import { catalogue } from "../phrase";

export const texts = catalogue("settings", {
  backup: { en: "the backup", zh: "备份" },
  partOfBackup: { en: "the backup's {name}", zh: "备份中的 {name}" },
  readsFormat: { en: "this version reads format {format}", zh: "此版本只能读取格式 {format}" },
  noModel: {
    en: 'the backup names no model. If it is of this device, add "model": "{model}" to it.',
    zh: '备份中没有型号。如果它属于此设备，请在其中加上 "model": "{model}"。',
  },
  otherModel: {
    en: "the backup is of the model {given}, not of the {model}.",
    zh: "备份属于型号 {given}，而不是 {model}。",
  },
  unknownSetting: {
    en: "the backup holds {name}, which is no setting of the {model}.",
    zh: "备份中的 {name} 不是 {model} 的参数。",
  },
  otherContext: {
    en: "its {name} is {now} but was {before} in the backup, so the raw values would mean something else. Set it on the front panel.",
    zh: "设备的 {name} 为 {now}，而备份中为 {before}，原始值的含义会因此不同。请在仪表面板上修改。",
  },
  notReadBack: {
    en: "{name} reads {stored} after {written} was written. The restore stopped there; lh.mended lists what was done.",
    zh: "向 {name} 写入 {written} 后读回 {stored}。恢复已在此中止，已完成的参数见 lh.mended。",
  },
  needsRestart: { en: "The calibration takes effect after restart.", zh: "校准在执行 restart 后生效。" },
  needsSaveAndRestart: {
    en: "The calibration takes effect after save and restart.",
    zh: "校准在执行 save 和 restart 后生效。",
  },
});
