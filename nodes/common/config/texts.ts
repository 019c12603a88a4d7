import { catalogue } from "../../../lib/phrase";

export const texts = catalogue("config", {
  shutdown: {
    en: "a shutdown of Node-RED or of its flows interrupted this message.",
    zh: "Node-RED 或其流程停止运行，中断了这条消息。",
  },
  noDevice: {
    en: "no device is chosen. Choose one in the node, or name it in msg.device.",
    zh: "未选择设备。请在节点中选择，或在 msg.device 中给出设备名称。",
  },
  sameName: {
    en: "the devices {first} and {second} are both named {name}. Rename one.",
    zh: "设备 {first} 和 {second} 都名为 {name}。请重命名其中一个。",
  },
  unknownName: {
    en: "msg.device is {name}, but no device has that name. There are: {known}.",
    zh: "msg.device 为 {name}，但没有这个名称的设备。现有设备：{known}。",
  },
  none: { en: "none", zh: "无" },
  nameTaken: {
    en: 'another device is also named "{name}", so msg.device can choose neither.',
    zh: "另一台设备也名为“{name}”，因此 msg.device 无法选择其中任何一台。",
  },
  inBus: { en: 'in the bus "{bus}", {cause}', zh: "总线“{bus}”中，{cause}" },
  connected: { en: "connected to {port}", zh: "已连接到 {port}" },
  chooseOneBus: { en: "choose either a serial bus or a CAN bus.", zh: "请在串行总线和 CAN 总线中选择一个。" },
  noSuchBitrate: {
    en: "the adapter has no bitrate {bitrate}. Choose {known}.",
    zh: "适配器不支持比特率 {bitrate}。请选择 {known}。",
  },
  noModel: { en: "no model is chosen. Choose one of {names}.", zh: "未选择型号。请从 {names} 中选择。" },
  notSetUp: { en: "{device} is not set up: {cause}", zh: "{device} 未配置好：{cause}" },
  offAtShutdown: {
    en: "{device} was switched off for the shutdown, and confirmed it.",
    zh: "{device} 已在停止运行时关闭，并已回读确认。",
  },
  notOffAtShutdown: {
    en: "{device} is NOT confirmed off at the shutdown, so cut its power: {cause}",
    zh: "{device} 在停止运行时未能确认已关闭，请切断其电源：{cause}",
  },
});
