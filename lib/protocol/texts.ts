import { catalogue } from "../phrase";

export const texts = catalogue("fields", {
  outOfRange: {
    en: "{value} does not fit the device's range. Use a smaller value.",
    zh: "{value} 超出设备的范围。请使用较小的值。",
  },
  unknownState: {
    en: "reported the unknown state {hex} (hex; {decimal} in decimal). Ask the maker what it means.",
    zh: "报告了未知状态 {hex}（十六进制，即十进制的 {decimal}）。请向厂家询问其含义。",
  },
  noCode: { en: "{value} has no code on the wire.", zh: "{value} 在通信协议中没有对应的代码。" },
  canOnly: { en: "{name} exists only on CAN. Leave it out.", zh: "{name} 仅在 CAN 上可用。请去掉此项。" },
});
