import { catalogue } from "../../phrase";

/** How a stroke that was sent has failed: the frame of the message, then the reasons, then the remedies. */
export const outcomeTexts = catalogue("stroke", {
  failed: { en: "{stroke} failed: {why} {advice}", zh: "{stroke} 失败：{why}{advice}" },
  unknown: { en: "{stroke} has an unknown outcome: {why} {advice}", zh: "{stroke} 的结果未知：{why}{advice}" },
  notMoved: {
    en: "{why} After {sends} sends, the plunger has not moved.",
    zh: "{why}已发送 {sends} 次，柱塞没有移动。",
  },
  stoppedAtEnd: {
    en: "a stop came as the {stroke} ended. The stroke was made in full.",
    zh: "{stroke} 结束时收到停止命令。该行程已完整执行。",
  },

  stopped: { en: "a stop came while it ran.", zh: "运行期间收到停止命令。" },
  neverAcknowledged: { en: "it never acknowledged.", zh: "泵始终没有确认。" },
  notExecuted: { en: "it keeps answering 00, not executed.", zh: "泵一直应答 00（未执行）。" },
  declinedButMoved: { en: "it said that it would not move, but it moved.", zh: "泵表示不会运动，却发生了运动。" },
  declinedButChanged: {
    en: "it said that it would not move, but its state changed.",
    zh: "泵表示不会运动，但其状态发生了变化。",
  },
  connectionReplaced: {
    en: "the connection was replaced, and the stroke may still be on its way.",
    zh: "连接已被替换，该行程命令可能仍在传输途中。",
  },
  stillCollided: { en: "it still reports a collision.", zh: "泵仍报告碰撞。" },
  mixNotAcknowledged: {
    en: "it did not acknowledge the mix, and a mix ends where it began.",
    zh: "泵没有确认混匀命令，而混匀的终点与起点相同。",
  },
  neverSeenMoving: {
    en: "it acknowledged the stroke, but was never seen to move.",
    zh: "泵确认了该行程，但始终未观察到运动。",
  },
  originNotFound: { en: "it did not find its origin.", zh: "泵没有找到原点。" },
  collided: { en: "the plunger hit something.", zh: "柱塞发生碰撞。" },
  lostPower: { en: "it lost power or was restarted.", zh: "泵已断电或被重启。" },
  ranIntoLimit: { en: "it ran into its limit.", zh: "柱塞到达了限位。" },
  cyclesLeft: { en: "it stopped with {cycles} cycles left.", zh: "泵在还剩 {cycles} 个循环时停止。" },
  wrongTravel: {
    en: "its volume went from {before} to {after} µL, which does not fit the stroke: {expected} µL was expected, with a travelTolerance of {tolerance}%.",
    zh: "泵内体积从 {before} µL 变为 {after} µL，与该行程不符：预期为 {expected} µL，travelTolerance 为 {tolerance}%。",
  },
  tablesUnread: {
    en: "Its calibration tables, which might explain that, could not be read: {cause}",
    zh: "校准表或许能解释这一差异，但无法读取：{cause}",
  },

  freePlunger: { en: "Free the plunger, then home the pump.", zh: "请排除柱塞的阻碍，然后将泵回零。" },
  checkBlockage: { en: "Check for a blockage, then home the pump again.", zh: "请检查是否堵塞，然后再次回零。" },
  checkWell: {
    en: "The plunger may have moved: read the volume and check the well before any repeat.",
    zh: "柱塞可能已经移动：重做之前，请先读取体积并检查孔位。",
  },
});
