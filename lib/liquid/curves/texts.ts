import { catalogue } from "../../phrase";

export const texts = catalogue("curves", {
  sampleCount: {
    en: "{what} has {count} samples: a curve needs 2 to {limit}",
    zh: "{what} 有 {count} 个采样点：一条曲线需要 2 到 {limit} 个",
  },
  sampleTooLarge: { en: "that is too large for a sample", zh: "作为采样值过大" },
  unequalLengths: {
    en: "{what} has {times} times and {pressures} pressures: give one time for each pressure",
    zh: "{what} 有 {times} 个时间和 {pressures} 个压力：每个压力须对应一个时间",
  },
  backInTime: {
    en: "{what} goes back in time at ms[{index}]: give the samples in the order they were read",
    zh: "{what} 的时间在 ms[{index}] 处倒退：请按读取顺序给出采样点",
  },
  noDuration: {
    en: "{what} takes no time: give each sample's time in ms",
    zh: "{what} 的时长为零：请以 ms 给出每个采样点的时间",
  },
  airWouldNotShow: {
    en: "air would not show: the learned curves are too short, too faint or too unlike each other",
    zh: "无法识别吸空：已学习的曲线太短、太弱或彼此差异太大",
  },
  tooLittleRecorded: {
    en: "too little of the stroke was recorded to pass it",
    zh: "该行程记录到的数据太少，无法判为合格",
  },
  profilesFull: {
    en: "one node holds at most {limit} profiles: reset those no longer in use",
    zh: "一个节点最多保存 {limit} 个配置：请重置不再使用的配置",
  },
  tooManyProfiles: { en: "one node holds at most {limit} profiles", zh: "一个节点最多保存 {limit} 个配置" },
  giveShortText: { en: "give a text of at most {limit} characters", zh: "请给出不超过 {limit} 个字符的文本" },
  giveProfileName: { en: "give the profile's name", zh: "请给出配置的名称" },
  curveCount: {
    en: "{what} has {count} curves: a reference holds 1 to {limit}",
    zh: "{what} 有 {count} 条曲线：一份参考应有 1 到 {limit} 条",
  },
  formatOf: { en: "the format of {what}", zh: "{what} 的 format " },
  referencesOf: { en: "the references of {what}", zh: "{what} 的 references " },
  profileOf: { en: "a profile of {what}", zh: "{what} 中的一个配置" },
  otherFormat: {
    en: "this version reads what `export` gives, format 1",
    zh: "此版本只读取 `export` 给出的格式 1",
  },
  profileTwice: { en: "it is there twice; keep one", zh: "它出现了两次；请只保留一个" },
  notLearned: {
    en: 'profile "{profile}" has {count} of the {needed} good curves needed to judge one: send {missing} more with the action "learn"',
    zh: "判定需要 {needed} 条正常曲线，配置“{profile}”只有 {count} 条：请用“learn”操作再发送 {missing} 条",
  },
});
