import { catalogue } from "../phrase";

export const texts = catalogue("input", {
  refused: { en: "{what} is {value}: {cause}", zh: "{what}为 {value}：{cause}" },
  refusedEmpty: { en: "{what} is empty: {cause}", zh: "{what}为空：{cause}" },
  payload: { en: "the payload", zh: "payload " },
  item: { en: "{what}[{index}]", zh: "{what}[{index}]" },
  part: { en: "{what}.{name}", zh: "{what}.{name}" },
  either: { en: "{first} or {second}", zh: "{first} 或 {second}" },
  withUnit: { en: "{value} {unit}", zh: "{value} {unit}" },

  nothing: { en: "nothing", zh: "空值" },
  aList: { en: "a list", zh: "一个列表" },
  anObject: { en: "an object", zh: "一个对象" },
  aBuffer: { en: "a Buffer of {bytes} bytes", zh: "一个 {bytes} 字节的 Buffer" },
  ofType: { en: "a {type}", zh: "一个 {type} 类型的值" },

  numberTooLong: { en: "a number has at most {limit} characters", zh: "数字最多 {limit} 个字符" },
  giveNumber: { en: "give a number", zh: "请给出一个数字" },
  giveNumberIn: { en: "give a number in {unit}", zh: "请给出以 {unit} 为单位的数字" },
  ambiguousMark: {
    en: "that is ambiguous, since the mark may set off decimals or thousands; write {decimal} or {thousands}",
    zh: "含义不明确，其中的符号可能是小数点，也可能是千位分隔符；请写成 {decimal} 或 {thousands}",
  },
  givePlainNumber: { en: "give a plain number, with no unit", zh: "请给出不带单位的数字" },
  otherUnit: { en: "{written} is not a unit that converts to {unit}", zh: "{written} 不是可换算为 {unit} 的单位" },
  giveFinite: { en: "give a finite number", zh: "请给出有限的数字" },
  belowRange: { en: "that is out of range; give a value of {min} or more", zh: "超出范围；请给出不小于 {min} 的值" },
  outOfRange: {
    en: "that is out of range; give a value from {min} to {max}",
    zh: "超出范围；请给出 {min} 到 {max} 之间的值",
  },
  notWhole: {
    en: "only whole numbers are possible, and nothing is rounded; the nearest is {nearest}",
    zh: "只能是整数，且不会自动取整；最接近的是 {nearest}",
  },
  giveBoolean: { en: "give on or off, true or false, 1 or 0", zh: "请给出 on 或 off、true 或 false、1 或 0" },
  giveOneOf: { en: "give one of {options}", zh: "请给出以下之一：{options}" },
  giveText: { en: "give text", zh: "请给出文本" },
  tooManyItems: { en: "give at most {limit} items", zh: "最多只能有 {limit} 项" },
  unknownPart: {
    en: '{what} has no part called "{name}". Its parts are {known}.',
    zh: "{what}没有名为“{name}”的字段。它的字段有：{known}。",
  },

  overSizeLimit: { en: "that is over the limit of 10 MB", zh: "超过了 10 MB 的上限" },
  give: { en: "give {wanted}", zh: "请给出{wanted}" },
  objectOrJson: { en: "an object, or one as JSON text", zh: "一个对象或其 JSON 文本" },
  listOrJson: { en: "a list, or one as JSON text", zh: "一个列表或其 JSON 文本" },
  badJson: { en: "that is not valid JSON; give {wanted}", zh: "不是有效的 JSON；请给出{wanted}" },
  badJsonAt: {
    en: "that is not valid JSON (see line {line}); give {wanted}",
    zh: "不是有效的 JSON（见第 {line} 行）；请给出{wanted}",
  },

  giveWell: { en: "give a well such as A1, or a name", zh: "请给出孔位（如 A1）或名称" },
  well: { en: "the well", zh: "孔位" },
  problem: { en: "Line {line}: {problem}.", zh: "第 {line} 行：{problem}。" },
  oneBadRow: { en: "1 row is bad. {first}", zh: "有 1 行有误。{first}" },
  badRows: { en: "{total} rows are bad. {first}", zh: "有 {total} 行有误。{first}" },
  moreBadRows: { en: "msg.lh.problems lists the first {listed}.", zh: "msg.lh.problems 列出了前 {listed} 行。" },
});
