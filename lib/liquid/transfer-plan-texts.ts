import { catalogue } from "../phrase";

export const texts = catalogue("transferPlan", {
  noRoom: {
    en: "air and excess take {overhead} µL of a load of {maxLoad} µL, which leaves no room for liquid. Lower leadingAir, trailingAir or excess, or raise maxLoad.",
    zh: "空气和余量占用了 {maxLoad} µL 单次装载量中的 {overhead} µL，没有空间留给液体。请减小 leadingAir、trailingAir 或 excess，或增大 maxLoad。",
  },
  noRoomAfterCorrection: {
    en: 'with the correction of the liquid "{liquid}", no volume fits the {room} µL that a load has room for. Raise maxLoad, lower the air, or add a smaller point to the correction.',
    zh: "按液体“{liquid}”的校正，没有任何体积能放入单次装载剩余的 {room} µL。请增大 maxLoad、减少空气，或在校正表中加入更小的点。",
  },
  mixTooLarge: {
    en: "mixVolume is {mixVolume} µL, but the tip holds {maxLoad} µL. Lower mixVolume.",
    zh: "mixVolume 为 {mixVolume} µL，但吸头只能容纳 {maxLoad} µL。请减小 mixVolume。",
  },
  mixWithMultiDispense: {
    en: "a mix would draw one well into the liquid meant for the next. Set mixCycles to 0, or switch multiDispense off.",
    zh: "混匀会把一个孔的液体吸入留给下一个孔的液体中。请将 mixCycles 设为 0，或关闭 multiDispense。",
  },
  tooManyStrokes: {
    en: "this transfer would take {strokes} strokes, and the limit is {limit}. Check the volume and its unit.",
    zh: "此次转移需要 {strokes} 个行程，超过了 {limit} 的上限。请检查体积及其单位。",
  },
  tooManyPortions: {
    en: "this list would take over {limit} dispenses. Check its unit, or split it into several runs.",
    zh: "此列表需要超过 {limit} 次吐液。请检查单位，或拆分为多次运行。",
  },
});
