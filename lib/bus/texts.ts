import { catalogue } from "../phrase";

export const texts = catalogue("bus", {
  closed: { en: "{name} was closed by a deploy. Send again.", zh: "{name} 已因部署而关闭。请重新发送。" },
  portUsedTwice: {
    en: 'the buses "{holder}" and "{other}" both use {port}. Put their devices on one bus node.',
    zh: "总线“{holder}”和“{other}”都在使用 {port}。请把它们的设备放到同一个总线节点上。",
  },
  neverAnswered: { en: "{name} did not answer at {place}.", zh: "{name} 没有应答（{place}）。" },
  noAnswer: { en: "{name} did not answer {command} at {place}.", zh: "{name} 没有应答 {command}（{place}）。" },
  stoppedAnswering: { en: "{name} has stopped answering at {place}.", zh: "{name} 已停止应答（{place}）。" },
  askedAgain: { en: "It is asked again every few seconds.", zh: "每隔几秒会再询问一次。" },
  checkWiring: { en: "Check its power, wiring and address.", zh: "请检查其电源、接线和地址。" },
  checkSetup: {
    en: "Check its power, wiring and address, and that the model and the speed are right.",
    zh: "请检查其电源、接线和地址，并确认型号和速率正确。",
  },
  unreadable: {
    en: "{name} gave no readable answer to {command} at {place}.",
    zh: "{name} 对 {command} 的应答无法解读（{place}）。",
  },
  neverReadable: { en: "{name} gives no readable answer at {place}.", zh: "{name} 的应答无法解读（{place}）。" },
  checkUnreadable: {
    en: "Check the model, baud rate and termination, and that no two devices share its address.",
    zh: "请检查型号、波特率和终端电阻，并确认没有两台设备共用该地址。",
  },
  gatewayMode: {
    en: "No device has answered through this gateway, so its mode is a likely cause: it must be a transparent TCP server, not in Modbus TCP or telnet (RFC 2217) mode.",
    zh: "还没有任何设备通过此网关应答，因此很可能是网关的模式不对：它必须是透明传输的 TCP 服务器，而不能处于 Modbus TCP 或 telnet（RFC 2217）模式。",
  },
  checkGatewayMode: {
    en: "Check too that the gateway is not in Modbus TCP or telnet mode.",
    zh: "另请确认网关未处于 Modbus TCP 或 telnet 模式。",
  },
  notSent: {
    en: "{command} was not sent, because a CAN adapter could keep it and deliver it when the cable is back.",
    zh: "{command} 未发送，因为 CAN 适配器可能会保留它，并在线缆恢复后才送达。",
  },
  mayArriveLater: {
    en: "The CAN adapter may still deliver {command} when the cable is back, so read the value then.",
    zh: "线缆恢复后，CAN 适配器仍可能送达 {command}，届时请读回该值。",
  },
  place: { en: "address {address} on {port} ({speed})", zh: "地址 {address}，{port}，{speed}" },
  baudRate: { en: "{baudRate} baud {format}", zh: "{baudRate} 波特 {format}" },
  bitrate: { en: "{kilobits} kbit/s", zh: "{kilobits} kbit/s" },
  speedSetOutside: { en: "expected to be set to {speed}", zh: "应已设为 {speed}" },
  badAnswer: { en: "{name}, asked {command}, {problem}", zh: "向 {name} 发送 {command} 后，{problem}" },
});
