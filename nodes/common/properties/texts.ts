import { catalogue } from "../../../lib/phrase";

export const texts = catalogue("properties", {
  property: { en: "the property {name}", zh: "属性 {name}" },
  empty: { en: "the property {name} is empty. Fill it in.", zh: "属性 {name} 为空。请填写。" },
  notAnOption: {
    en: "the property {name} is {value}: choose one of {options}.",
    zh: "属性 {name} 的值是 {value}：请从 {options} 中选择。",
  },
  variableNotSet: {
    en: "the property {name} is {value}, but that environment variable is not set.",
    zh: "属性 {name} 的值是 {value}，但该环境变量未设置。",
  },
  missingConfig: {
    en: "the {type} node chosen as {name} is missing or disabled. Choose another.",
    zh: "{name} 所选的 {type} 节点不存在或已禁用。请另选一个。",
  },
});
