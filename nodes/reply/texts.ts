import { catalogue } from "../../lib/phrase";

export const texts = catalogue("reply", {
  noMessage: { en: "The command failed, and no cause was given.", zh: "命令失败，且未给出原因。" },
});
