import { catalogue } from "../../phrase";

export const texts = catalogue("journalling", {
  runNeedsJournal: {
    en: "a run needs the journal, or it could not be resumed after a crash. {cause}",
    zh: "运行需要日志，否则崩溃后无法继续。{cause}",
  },
});
