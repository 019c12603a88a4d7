import { catalogue } from "../phrase";

export const texts = catalogue("calibration", {
  next: {
    en: "Send the commands save and restart, then home the pump: the table takes effect only after both. The pump corrects only by the table that is selected, so before save, send select-calibration with {table} (on RS-485 only).",
    zh: "请发送 save 和 restart 命令，然后让泵回零：两条命令都执行后校准表才生效。泵只按选中的校准表补偿，因此请在 save 之前发送 select-calibration，值为 {table}（仅限 RS-485）。",
  },
  readBackDiffers: {
    en: "the table that was read back is not the one written.",
    zh: "读回的校准表与写入的不一致。",
  },
  mayHaveChanged: {
    en: "The table may have changed, so write msg.lh.points with set-calibration, not the weighings again.",
    zh: "校准表可能已被改动，请用 set-calibration 写入 msg.lh.points，不要再次发送称量数据。",
  },
  pointsDropped: { en: "the stored points at {volumes} µL are gone.", zh: "原有的 {volumes} µL 校准点已被删除。" },
  notInEffect: {
    en: 'the error at {volumes} µL is the one that the stored correction should have removed, so table {table} may not be in effect, and adding to it would correct twice. Check that it was selected with select-calibration and saved, and that the pump was restarted. If it was not in effect, write these weighings with "fresh".',
    zh: "{volumes} µL 处的误差正是已存补偿本应消除的误差，校准表 {table} 可能并未生效，继续累加会造成重复补偿。请确认已用 select-calibration 选中该表、已保存并已重启泵。若该表确未生效，请用“fresh”写入这批称量数据。",
  },
});
