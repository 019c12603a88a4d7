import { catalogue } from "../phrase";

export const texts = catalogue("simulator", {
  needsProbe: {
    en: "a simulated {model} cannot play {event}. Choose a probe board.",
    zh: "模拟的 {model} 无法模拟 {event}。请选择吸液针板。",
  },
  needsPump: {
    en: "a simulated {model} cannot play {event}. Choose a pump.",
    zh: "模拟的 {model} 无法模拟 {event}。请选择柱塞泵。",
  },
  failed: { en: "The simulator failed: {cause}", zh: "模拟器出错：{cause}" },
});
