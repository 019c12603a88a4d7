import { catalogue } from "../../phrase";

export const texts = catalogue("transfers", {
  maxLoadTooLarge: {
    en: "maxLoad is {maxLoad} µL, but this pump holds {capacity} µL. Lower it, or leave it empty.",
    zh: "maxLoad 为 {maxLoad} µL，但此泵只能容纳 {capacity} µL。请减小该值或留空。",
  },
  noRoomInPump: {
    en: "a load needs room for {peak} µL, but the pump holds {held} µL and has room for {free} µL. Empty it, or lower maxLoad.",
    zh: "一次装载需要 {peak} µL 的空间，但泵内已有 {held} µL，仅剩 {free} µL。请排空泵，或减小 maxLoad。",
  },
  collided: {
    en: "its plunger has hit something since it was homed. Free it, then home the pump, which empties it.",
    zh: "柱塞在回零后发生过碰撞。请排除障碍后回零（会排空泵）。",
  },
  homeAtWaste: {
    en: "Move the needle to the waste before you do, since the tip may hold liquid of the run.",
    zh: "回零之前请先把针移到废液位，因为吸头里可能还有本次运行的液体。",
  },
  leftover: {
    en: "a transfer or run that failed has left liquid in the pump. Move the needle to where that may go, then home the pump or dispense all.",
    zh: "之前失败的转移或运行在泵内留下了液体。请把针移到可以排放的位置，然后回零或排出全部（all）。",
  },
  runHoldsLiquid: {
    en: "the pump holds liquid of the unfinished run {runId}. Resume that run, or empty the pump.",
    zh: "泵内有未完成的运行 {runId} 的液体。请继续该运行，或排空泵。",
  },
  incomplete: {
    en: "{cause} (Some strokes had run by then, and lh.delivered says what arrived.)",
    zh: "{cause}（此前已执行部分行程，lh.delivered 给出了已送达的体积。）",
  },
  leaveNeedle: {
    en: "Leave the needle where it is until the plunger has stood still for 2 s, since this stroke will be judged by the pump's position.",
    zh: "请等柱塞静止 2 秒后再移动针，因为本次行程将根据泵的位置来判定。",
  },
  workAheadFailed: {
    en: "a transfer or run ahead of it failed, so this message did not move the plunger.",
    zh: "排在前面的转移或运行失败了，因此这条消息没有移动柱塞。",
  },
  pumpTaken: {
    en: "its reservation of the pump was ended during a hand-off, by a failed stroke, a lost link or a person.",
    zh: "在交接期间，对泵的占用因行程失败、连接中断或人工操作而结束。",
  },
  loadChanged: {
    en: "the pump held {expected} µL before the hand-off and holds {held} µL after it. A flow may use the pump in a hand-off, but must leave its load as it is.",
    zh: "交接前泵内有 {expected} µL，交接后为 {held} µL。流程可以在交接期间使用泵，但必须保持已装载的液体不变。",
  },
  unwatched: {
    en: "the plunger made the {stroke}, but the probe board did not watch it to its end, so a clog may have gone unseen.",
    zh: "柱塞完成了 {stroke}，但吸液针板没有全程监测，可能存在未被发现的堵塞。",
  },
  handOffLate: {
    en: "the hand-off to the {at} was not answered within {seconds} s. Wire output 2 through whatever moves the needle to a continue node, and keep msg.lhStep.",
    zh: "前往 {at} 的交接在 {seconds} 秒内没有得到回应。请将输出 2 经过移动针的节点连到“继续”节点，并保留 msg.lhStep。",
  },
  noSuchStep: {
    en: "no hand-off is waiting under that name. It has been answered already or has ended, or the message did not come from output 2",
    zh: "没有以该名称等待的交接。它已被回应或已结束，或者这条消息并非来自输出 2",
  },
  stepFailed: { en: "the flow failed a hand-off.", zh: "流程使一次交接失败。" },
  stepFailedBecause: { en: "the flow failed a hand-off: {cause}", zh: "流程使一次交接失败：{cause}" },
  badAspiration: {
    en: "the flow refused the aspiration, whose curve was judged {verdict}.",
    zh: "流程拒绝了这次吸液，其曲线被判定为 {verdict}。",
  },
  noRows: { en: "the worklist has no row with a volume.", zh: "工作列表中没有带体积的行。" },
  manyDestinations: {
    en: "the list has more than one destination, but handOff is off, so it would all go into one well. Switch handOff on, and move the needle from output 2.",
    zh: "列表有多个目标孔，但 handOff 未开启，所有液体都会进入同一个孔。请开启 handOff，并通过输出 2 移动针。",
  },
  manySources: {
    en: "the list has more than one source, but handOff is off, so it would all come from one well. Switch handOff on, and move the needle from output 2.",
    zh: "列表有多个源孔，但 handOff 未开启，所有液体都会取自同一个孔。请开启 handOff，并通过输出 2 移动针。",
  },
  excessNeedsHandOff: {
    en: "with handOff off, the excess would go into the destination. Switch handOff on, or set excess to 0.",
    zh: "handOff 未开启时，余量会进入目标孔。请开启 handOff，或将 excess 设为 0。",
  },
  washesLeftOut: {
    en: "The list's washes are left out, because handOff is off.",
    zh: "由于 handOff 未开启，列表中的清洗步骤已略过。",
  },
  alreadyRunning: {
    en: "the run {runId} is under way on this pump. Wait for its end, or pause or cancel it.",
    zh: "运行 {runId} 正在此泵上进行。请等待其结束，或将其暂停或取消。",
  },
  unfinishedRun: {
    en: "the run {runId} on this pump is unfinished. Send resume or cancel.",
    zh: "此泵上的运行 {runId} 尚未完成。请发送 resume 或 cancel。",
  },
  runIdUsed: {
    en: "the runId {runId} was used at {time}. Use a new one to run the list again.",
    zh: "runId {runId} 已于 {time} 使用过。如需再次运行该列表，请使用新的 ID。",
  },
  noRun: { en: "this pump has no unfinished run.", zh: "此泵没有未完成的运行。" },
  noRunButLast: {
    en: "this pump has no unfinished run. Its last one, {runId}, ended as {state} at {time}.",
    zh: "此泵没有未完成的运行。上一次运行 {runId} 已于 {time} 结束，状态为 {state}。",
  },
  rowInDoubt: {
    en: "line {line} of the list may have been dosed in part; {delivered} µL provably arrived. Check the well {well}, then resume with msg.doubtful set to skip or repeat.",
    zh: "列表第 {line} 行可能只加了一部分液体，可确认送达的为 {delivered} µL。请检查孔 {well}，然后将 msg.doubtful 设为 skip 或 repeat 再继续。",
  },
  emptyThenResume: {
    en: "the pump holds {held} µL that the run cannot account for. Move the needle to where that may go, home the pump or dispense all, and resume.",
    zh: "泵内有 {held} µL 液体，本次运行无法确定其来源。请把针移到可以排放的位置，回零或排出全部（all），然后继续。",
  },
});
