import { catalogue } from "../../phrase";

export const texts = catalogue("pump", {
  notHomed: {
    en: "it is not homed. Run home first, which empties the pump.",
    zh: "泵尚未回零。请先执行回零，回零会排空泵。",
  },
  overLimit: {
    en: "it refused the {stroke} as over its limit. It holds {held} µL and has room for {free} µL; ask for less.",
    zh: "泵因超出限位而拒绝了 {stroke}。泵内现有 {held} µL，剩余容量 {free} µL；请减小体积。",
  },
  aspiratesWait: {
    en: "More aspirates were waiting: the transfer node keeps each aspirate together with its dispense.",
    zh: "还有其他吸液在排队：移液（transfer）节点可让每次吸液与其吐液连续执行。",
  },
  useTransfer: {
    en: "The transfer node splits a larger volume into several loads.",
    zh: "移液（transfer）节点可将更大的体积分成多次完成。",
  },
  correctedOutOfRange: {
    en: "the liquid's correction turns {volume} µL into {commanded} µL, but this pump moves 1 to {capacity} µL.",
    zh: "液体校正将 {volume} µL 变为 {commanded} µL，但该泵的行程范围是 1 至 {capacity} µL。",
  },
  notAStroke: { en: "{name} is not a stroke of this pump.", zh: "{name} 不是该泵的行程命令。" },
  serialAddress: {
    en: "on RS-485 a pump's address is 1 to {highest}, not {address}.",
    zh: "在 RS-485 上，泵的地址为 1 至 {highest}，不能是 {address}。",
  },
  writeNotStored: {
    en: "what it holds after {command} is not what was written. Check the CAN wiring.",
    zh: "执行 {command} 后读回的值与写入的值不同。请检查 CAN 接线。",
  },
  notIdentified: {
    en: "It did not give its volume as a pump does, so nothing else was sent. Check that no other device, such as a STEP-C axis, has this address.",
    zh: "它没有像泵那样报告体积，因此未再发送其他命令。请确认该地址没有被其他设备（如 STEP-C 轴）占用。",
  },
  anotherPump: {
    en: "another pump answers at its address: held + free went from {known} to {found} µL. Check which adapter has which port, then deploy.",
    zh: "该地址上应答的是另一台泵：held + free 从 {known} µL 变为 {found} µL。请核对各适配器对应的端口，然后重新部署。",
  },
  smallerThanModel: {
    en: "The pump reports {found} µL as held + free, which is less than the {capacity} µL of an {model}. Check the device's model.",
    zh: "泵报告的 held + free 为 {found} µL，小于 {model} 的 {capacity} µL。请检查设备型号。",
  },
  notRestarted: {
    en: "it still says that it is homed or moving, so it has not restarted. Cut its power if it must stop.",
    zh: "泵仍报告已回零或正在运动，说明它没有重启。如必须停止，请切断电源。",
  },
  silentAfterRestart: {
    en: "the restart is not confirmed: {cause} A restart undoes an address that was not saved.",
    zh: "无法确认重启：{cause}重启会撤销未保存的地址。",
  },
  stalled: {
    en: "it keeps saying that it moves, but its position does not change. Restart it.",
    zh: "泵一直报告正在运动，但位置没有变化。请重启泵。",
  },
  speedNotBack: {
    en: "The stored speed is not back yet, and will be written before the next stroke: {cause}",
    zh: "存储的速度尚未恢复，将在下一次行程前写回：{cause}",
  },
  delayCutShort: { en: "The liquid's delay was cut short.", zh: "液体的等待时间被提前中断。" },
  endNotRecorded: {
    en: "The end of the stroke could not be recorded: {cause}",
    zh: "无法记录行程的结束：{cause}",
  },
  noAirDrawn: {
    en: "No air was drawn. Check the air gap that set-pipetting has stored.",
    zh: "没有吸入空气。请检查 set-pipetting 存储的空气间隙。",
  },
  mixTooShortToSee: {
    en: "The pump acknowledged the mix, but it was too short to be seen moving.",
    zh: "泵已确认混匀命令，但混匀时间太短，未能观察到运动。",
  },
  homeEndedElsewhere: {
    en: "This home ended at {held} µL, and the one before it at {formerHome} µL. Unless the home offset has changed, the plunger stopped short and the rest is still in the pump. Home it again.",
    zh: "本次回零停在 {held} µL，而上一次停在 {formerHome} µL。除非回零偏移量已改变，否则柱塞未走到位，剩余液体仍在泵内。请再次回零。",
  },
  emptyPositionUnknown: {
    en: "The plunger did not move, and the pump reports {held} µL. Home it once, so that its empty position is known.",
    zh: "柱塞没有移动，泵报告现有 {held} µL。请回零一次，以确定其排空位置。",
  },
});
