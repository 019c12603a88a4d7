import { catalogue } from "../phrase";

export const texts = catalogue("temperature-profile", {
  step: { en: "step {step}", zh: "第 {step} 步" },
  part: { en: "the {part} of step {step}", zh: "第 {step} 步的 {part}" },
  stepCount: { en: "give from 1 to {most} steps", zh: "请提供 1 到 {most} 个步骤" },
  unknownPart: {
    en: "step {step} has no part called {part}. Its parts are temperature, hold and rate.",
    zh: "第 {step} 步中没有名为 {part} 的项。可用的项是 temperature、hold 和 rate。",
  },
  rateRange: {
    en: "give a rate from {min} to {max} °C/min, or leave it empty to go as fast as the heater can",
    zh: "请提供 {min} 到 {max} °C/min 的速率，或留空以最快速度变温",
  },
  rateUnit: { en: "give a rate in °C/min or °C/s", zh: "请以 °C/min 或 °C/s 为单位提供速率" },
  inStep: { en: "step {step}: {cause}", zh: "第 {step} 步：{cause}" },
  notOffAtEnd: {
    en: "the profile is complete, but the heater could NOT be turned off, so cut its power: {cause}",
    zh: "温度程序已完成，但未能关闭加热，请切断它的电源：{cause}",
  },
});
