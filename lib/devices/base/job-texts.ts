import { catalogue } from "../../phrase";

export const texts = catalogue("job", {
  deploy: { en: "a deploy interrupted this message.", zh: "一次部署中断了这条消息。" },
});
