import { catalogue } from "../../phrase";

export const texts = catalogue("device", {
  addressShared: {
    en: 'the devices "{rival}" and "{name}" would share address {address} on {bus}. Give each an address of its own.',
    zh: "设备“{rival}”和“{name}”在 {bus} 上将共用地址 {address}。请为每台设备设置各自的地址。",
  },
  noSuchCommand: {
    en: "the {model} has no command {name}. The nearest are {nearest}.",
    zh: "{model} 没有命令 {name}。最接近的命令是 {nearest}。",
  },
  noCan: {
    en: "a {model} does not speak CAN. Put it on a serial bus.",
    zh: "{model} 不支持 CAN。请将它接到串行总线上。",
  },
  stopped: { en: "a stop cancelled this message.", zh: "停止命令取消了这条消息。" },
  closed: { en: "{name} was closed by a deploy. Send again.", zh: "{name} 已因部署而关闭。请重新发送。" },
  expired: {
    en: "the time in msg.lhExpires passed before this message had its turn, so nothing was written.",
    zh: "轮到这条消息之前已超过 msg.lhExpires 的时间，因此没有写入任何内容。",
  },
  moved: {
    en: "{name} is now at address {address}. Put that in its device node before the next deploy.",
    zh: "{name} 的地址已改为 {address}。请在下次部署前将它填入设备节点。",
  },
  otherDevice: {
    en: "the device at address {address} is not a {model}, so nothing was written to it: {evidence} Check the model and the address in the device node.",
    zh: "地址 {address} 上的设备不是 {model}，因此没有向它写入任何内容：{evidence}请检查设备节点中的型号和地址。",
  },
  refusesRead: {
    en: "it refuses a read that this model answers.",
    zh: "它拒绝了该型号本应应答的读取请求。",
  },
  replyLength: {
    en: "it gives registers 0 and 1 as {bytes} bytes, not {expected}.",
    zh: "读取寄存器 0 和 1 时它返回了 {bytes} 个字节，而不是 {expected} 个。",
  },
});
