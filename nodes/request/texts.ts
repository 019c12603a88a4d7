import { catalogue } from "../../lib/phrase";

export const texts = catalogue("request", {
  theCommand: { en: "the command", zh: "命令" },
  badActionName: {
    en: "the property actions has the name {name}, which is empty or is there twice. Give each action its own name.",
    zh: "属性 actions 中的名称 {name} 为空或重复。请为每个动作指定不同的名称。",
  },
  tooLarge: {
    en: "the command is over 1 MB. Send a smaller one.",
    zh: "命令超过 1 MB。请发送更小的命令。",
  },
  notJson: {
    en: "Send a JSON object, with Content-Type: application/json",
    zh: "请发送 JSON 对象，并设置 Content-Type: application/json",
  },
  giveAction: { en: "give one of {names}", zh: "请给出以下之一：{names}" },
  otherThanPath: {
    en: "the path asks for {path}, but the body asks for {body}. Leave the action out of the body.",
    zh: "路径请求的是 {path}，而请求体请求的是 {body}。请从请求体中去掉 action。",
  },
  giveId: {
    en: "give a text of 1 to {longest} characters or a number of up to 15 digits, which is new for each command",
    zh: "请给出 1 至 {longest} 个字符的文本或不超过 15 位的数字，且每条命令各不相同",
  },
  needsField: { en: "the action {action} needs it", zh: "动作 {action} 需要此字段" },
  interrupted: {
    en: "The flows were stopped or deployed before this request had its answer. If it had a commandId, send it again with the same one to learn how it ended. Otherwise check the pump and the well.",
    zh: "此请求得到应答之前，流程已被停止或重新部署。如果请求带有 commandId，请用同一 ID 重新发送以获知结果；否则请检查泵和孔。",
  },
});
