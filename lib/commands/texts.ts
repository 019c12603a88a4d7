import { catalogue } from "../phrase";

export const texts = catalogue("commands", {
  notOnWire: {
    en: "{name} does not exist on {here}. Connect the device by {there} to use it.",
    zh: "{here} 上没有 {name} 指令。如需使用，请通过 {there} 连接设备。",
  },
  exception: {
    en: "answered with exception {code} ({meaning}). Check the model and the value.",
    zh: "返回了异常码 {code}（{meaning}）。请检查型号和数值。",
  },
  unknownFunction: { en: "unknown function", zh: "未知的功能码" },
  unknownRegister: { en: "unknown register", zh: "未知的寄存器" },
  valueOutOfRange: { en: "value out of range", zh: "数值超出范围" },
  deviceFailure: { en: "device failure", zh: "设备故障" },
  busy: { en: "busy", zh: "设备忙" },
  notDocumented: { en: "not documented", zh: "手册未说明" },
});
