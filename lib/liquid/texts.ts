import { catalogue } from "../phrase";

export const texts = catalogue("liquid", {
  ofLiquid: { en: 'liquid "{name}": {cause}', zh: "液体“{name}”：{cause}" },
  tooManyPoints: { en: "correction has over {limit} points", zh: "修正表超过了 {limit} 个点" },
  point: { en: "correction point {number}", zh: "第 {number} 个修正点" },
  volumeOf: { en: "volume of {point}", zh: "{point}的体积" },
  commandedOf: { en: "commanded volume of {point}", zh: "{point}的指令体积" },
  pointsOutOfOrder: {
    en: "correction commands {commandedBefore} µL for {volumeBefore} µL but {commanded} µL for {volume} µL: give each volume once, and never command less for a larger one",
    zh: "修正表对 {volumeBefore} µL 的指令为 {commandedBefore} µL，对 {volume} µL 却为 {commanded} µL：每个体积只能出现一次，且体积越大，指令体积不能越小",
  },
  outsideCorrection: {
    en: '{volume} µL is outside the correction of liquid "{name}", which covers {min} to {max} µL: add a point that covers it',
    zh: "{volume} µL 不在液体“{name}”的修正范围（{min} 到 {max} µL）内：请添加能覆盖它的修正点",
  },
  correctedToNothing: {
    en: 'liquid "{name}" corrects {volume} µL to less than 1 µL: check its correction',
    zh: "液体“{name}”把 {volume} µL 修正为不足 1 µL：请检查其修正表",
  },
});
