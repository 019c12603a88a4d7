import { catalogue } from "../phrase";

export const texts = catalogue("journal", {
  notWritable: {
    en: "The journal in {folder} cannot be written ({cause}). Until it can, nothing is recorded, and command ids do not outlive a restart. Free the disk, or set liquidHandling.dataDir in settings.js.",
    zh: "无法写入 {folder} 中的日志（{cause}）。恢复之前不会留下记录，命令 ID 在重启后也不再保留。请释放磁盘空间，或在 settings.js 中设置 liquidHandling.dataDir。",
  },
  writableAgain: {
    en: "The journal in {folder} can be written again. What happened meanwhile is missing from the history.",
    zh: "{folder} 中的日志已恢复写入。期间发生的操作不在历史记录中。",
  },
  closed: { en: "The journal has been closed.", zh: "日志已关闭。" },
  sharedFolder: {
    en: "Another Node-RED is using the journal in {folder}. This one keeps files of its own there, and does not see the other's unfinished runs or newer command ids.",
    zh: "另一个 Node-RED 正在使用 {folder} 中的日志。本实例会在其中写入自己的文件，但看不到对方未完成的运行和之后的命令 ID。",
  },
  damaged: {
    en: "The journal file {file} is torn or damaged at line {lines}. Only those records are lost.",
    zh: "日志文件 {file} 的第 {lines} 行不完整或已损坏。只有这些记录丢失。",
  },
  unreadable: {
    en: "The journal file {file} cannot be read ({cause}).",
    zh: "无法读取日志文件 {file}（{cause}）。",
  },
  newerFormat: {
    en: "The journal file {file} was written by a newer release, and is left alone. Upgrade to read it.",
    zh: "日志文件 {file} 由更新的版本写入，已保持原样。请升级后再读取。",
  },
  tooManyEntries: {
    en: "the history has over {limit} entries for this query. Narrow it with msg.since, msg.until, msg.commandId, msg.runId or a device.",
    zh: "此查询的历史记录超过 {limit} 条。请用 msg.since、msg.until、msg.commandId、msg.runId 或指定设备来缩小范围。",
  },
  tooManyIds: {
    en: "{limit} command ids from the last hour are remembered. Try later.",
    zh: "已记住最近一小时内的 {limit} 个命令 ID。请稍后再试。",
  },
  stillRunning: {
    en: "this commandId has been taken, and its first delivery is still running. Use a new one to run it again.",
    zh: "此 commandId 已被使用，首次送达的命令仍在执行。如需再次执行，请使用新的 ID。",
  },
  ranBefore: {
    en: "this commandId has been taken, and its first delivery succeeded at {time}. Use a new one to run it again.",
    zh: "此 commandId 已被使用，首次送达的命令已于 {time} 成功完成。如需再次执行，请使用新的 ID。",
  },
  failedBefore: {
    en: "this commandId has been taken, and its first delivery ended with {outcome} at {time}. Check the pump and the well before you run it again with a new one.",
    zh: "此 commandId 已被使用，首次送达的命令于 {time} 以 {outcome} 结束。请先检查泵和孔，再用新的 ID 重新执行。",
  },
});
