import { catalogue } from "../../../lib/phrase";

export const texts = catalogue("action", {
  ofDevice: { en: "{device}: {text}", zh: "{device}：{text}" },
  badOutput: {
    en: 'the property output cannot be "{output}". Name another message property.',
    zh: "属性 output 不能是“{output}”。请另选一个消息属性。",
  },
  cannotSetOutput: {
    en: "msg.{property} cannot be set on this message. Choose another output.",
    zh: "无法在这条消息上设置 msg.{property}。请另选输出位置。",
  },
  aPump: { en: "a pump", zh: "泵" },
  aProbe: { en: "a probe board", zh: "吸液针板" },
  aHeater: { en: "a heater", zh: "加热设备" },
  aDevice: { en: "a device", zh: "设备" },
  wrongDevice: {
    en: "{device} is of the model {model}, and this needs {needed}. Choose another device.",
    zh: "{device} 的型号是 {model}，而此处需要{needed}。请另选设备。",
  },
  queueFull: {
    en: "over {most} messages are waiting. Send fewer, or wait for their results.",
    zh: "等待中的消息已超过 {most} 条。请减少发送，或等待它们的结果。",
  },
  retained: {
    en: "this is a retained message, which a broker sends again on each connect. Publish commands without retain, or allow retained messages in this node.",
    zh: "这是一条保留消息，代理服务器会在每次连接时重发。请发布不带 retain 的指令，或在此节点中允许保留消息。",
  },
  handOffIsOff: {
    en: "Output 2 is wired, but handOff is off, so nothing is sent there and the needle or valve is not moved. Switch handOff on.",
    zh: "输出 2 已连线，但 handOff 未开启，因此不会从那里发出消息，针或阀也不会移动。请开启 handOff。",
  },
  ownHandOff: {
    en: "this message is one of this node's own hand-offs. Wire output 2 to a continue node, not back to this node's input.",
    zh: "这条消息是本节点自己发出的交接。请把输出 2 连到“继续”节点，而不是连回本节点的输入。",
  },
  idInLoop: {
    en: "If this is another round of a loop around a Split node, give each round an id of its own before the Split, such as with a Change node that sets msg.commandId to the id and the round's number.",
    zh: "如果这是围绕 Split 节点的循环的新一轮，请在 Split 之前为每一轮设置各自的 ID，例如用 Change 节点把 msg.commandId 设为 ID 加轮次编号。",
  },
  curvesNotSaved: {
    en: "The curves could not be written to the disk, and will be gone after a restart: {cause}",
    zh: "曲线无法写入磁盘，重启后将会丢失：{cause}",
  },
  giveCommandId: {
    en: "give a number, or a text of at most {longest} characters",
    zh: "请给出数字，或不超过 {longest} 个字符的文本",
  },
  giveTime: {
    en: "give a time as ISO 8601, such as 2030-01-31T12:00:00Z, or as milliseconds since 1970",
    zh: "请给出 ISO 8601 时间（如 2030-01-31T12:00:00Z），或自 1970 年起的毫秒数",
  },
  expired: {
    en: "this message expired at {time} (msg.lhExpires), so nothing was sent. Send it again with a later time if it is still wanted.",
    zh: "这条消息已于 {time} 过期（msg.lhExpires），因此未发送任何指令。如仍需执行，请用更晚的时间重新发送。",
  },
  aVolume: { en: "a volume", zh: "体积" },
  aTemperature: { en: "a temperature", zh: "温度" },
  aTemperatureDifference: { en: "a difference of temperatures", zh: "温差" },
  payloadIsOtherResult: {
    en: "msg.payload is still the {value} that {command} gave, which is not {needed}. Set the value in this node, or give that node another output.",
    zh: "msg.payload 仍是 {command} 给出的 {value}，它不是{needed}。请在此节点中设置数值，或为那个节点另选输出位置。",
  },
  notEvaluated: { en: "{name} could not be evaluated: {cause}", zh: "无法求出 {name} 的值：{cause}" },
  noCause: { en: "no cause given", zh: "原因不明" },
  nameCommand: {
    en: "name a command there, or choose one in the node",
    zh: "请在其中给出指令名称，或在节点中选择指令",
  },
  noReservation: {
    en: "This message held no reservation, or it had ended.",
    zh: "这条消息没有占用泵，或其占用已经结束。",
  },
  reservedBy: { en: "held by {holder}; release or stop frees it", zh: "被 {holder} 占用；释放或停止可解除" },
  notSimulated: {
    en: "only a device on a simulated bus can play an event.",
    zh: "只有模拟总线上的设备才能模拟事件。",
  },
  theEvent: { en: "the event", zh: "事件" },
  notHalted: { en: "{device} is NOT confirmed halted: {cause}", zh: "{device} 未能确认已停止：{cause}" },
  notOff: { en: "{device} is NOT confirmed off: {cause}", zh: "{device} 未能确认已关闭：{cause}" },
  yieldedNotStopped: {
    en: "No stop went to {devices}: no running node names it, and a device in use has its port or address.",
    zh: "未向 {devices} 发送停止指令：没有运行中的节点使用它，且其端口或地址已由使用中的设备占用。",
  },
  stopDuringDeploy: {
    en: "a deploy was replacing the devices and has not finished, so they are NOT confirmed stopped. Send the stop again.",
    zh: "部署正在替换设备且尚未完成，因此未能确认设备已停止。请再次发送停止指令。",
  },
  cannotWatch: {
    en: "a watch cannot repeat {command}. Choose a get- command without a value.",
    zh: "监视节点不能重复执行 {command}。请选择不带参数的 get- 指令。",
  },
  startOrStop: { en: "send start or stop", zh: "请发送 start 或 stop" },
  noCurve: {
    en: "msg.lh.curve is missing. Wire this node straight after a stroke with a probe.",
    zh: "缺少 msg.lh.curve。请将此节点直接接在带探针的吸液或吐液节点之后。",
  },
  theImport: { en: "the import", zh: "导入的内容" },
  storedReferences: { en: "the stored references", zh: "已保存的参考曲线" },
  unreadableReferences: {
    en: '{cause}. Send "reset" with no profile, then learn or import again.',
    zh: "{cause}。请发送不带 profile 的“reset”，然后重新学习或导入。",
  },
});
