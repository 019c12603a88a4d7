import { catalogue } from "../phrase";

export const texts = catalogue("addresses", {
  unreadableAt: {
    en: "Something at address {address} gives unreadable answers.",
    zh: "地址 {address} 上有设备应答，但应答无法解析。",
  },
  presentAddress: { en: "the present address", zh: "当前地址" },
  sameAddress: {
    en: "the new address is {address}, like the present one. Choose another.",
    zh: "新地址与当前地址同为 {address}。请选择其他地址。",
  },
  changeUnderWay: {
    en: "another change of address is under way on this bus. Wait until it has ended.",
    zh: "此总线上正在进行另一次地址修改。请等待其结束。",
  },
  notThere: {
    en: "no {model} answers at address {address}, so nothing was changed. Scan the bus to find it.",
    zh: "地址 {address} 上没有 {model} 应答，未做任何修改。请扫描总线以查找该设备。",
  },
  occupied: {
    en: "something already answers at address {address}, so nothing was changed. Choose a free address.",
    zh: "地址 {address} 上已有设备应答，未做任何修改。请选择空闲的地址。",
  },
  cannotSeparate: {
    en: "another device at address {address} may take the same command, so nothing was changed. Connect only the device to be moved, and try again.",
    zh: "地址 {address} 上的另一台设备可能会执行同一条指令，未做任何修改。请只连接要修改地址的设备，然后重试。",
  },
  pumpMoving: {
    en: "the pump at address {address} is not at rest, so nothing was changed. Try again when its stroke has ended.",
    zh: "地址 {address} 上的泵未处于静止状态，未做任何修改。请在泵静止后重试。",
  },
  noSpareAddress: {
    en: "separating the two devices needs a free address from {from} to {to}, and there is none. Connect only the device to be moved, and try again.",
    zh: "分开这两台设备需要 {from} 到 {to} 之间的一个空闲地址，但没有找到。请只连接要修改地址的设备，然后重试。",
  },
  didNotMove: {
    en: "the {model} was told to move from address {from} to {to}, and does not answer there alone.",
    zh: "已让 {model} 从地址 {from} 改到 {to}，但未能确认它只在新地址应答。",
  },
  notSeparated: {
    en: "the pump did not stay at address {address} while the other device was moved away.",
    zh: "移开另一台设备时，泵没有留在地址 {address}。",
  },
  interrupted: {
    en: "{cause} No save was sent. Scan addresses {addresses} to see where the devices are.",
    zh: "{cause}未执行保存。请扫描地址 {addresses} 以确认设备的位置。",
  },
  notSaved: {
    en: "it answers at address {address}, but did not acknowledge save, so a restart may undo the change. Send save to it there.",
    zh: "设备已在地址 {address} 应答，但未确认 save，重启后地址可能恢复。请向该地址发送 save。",
  },
  restarted: {
    en: "The pump was restarted to separate it from the other device. Home it before the next stroke.",
    zh: "为了与另一台设备分开，已重启泵。下一次动作前请先回零。",
  },
  updateNode: {
    en: "{name} is now at address {address}. Put that in its device node before the next deploy.",
    zh: "{name} 的地址已改为 {address}。请在下次部署前把它填入设备节点。",
  },
});
