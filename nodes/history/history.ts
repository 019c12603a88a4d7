import { readHistory } from "../../lib/journal/history";
import { historyCsv } from "../../lib/journal/history-csv";
import { action } from "../common/action/action";
import { idOf } from "../common/action/once-per-command-id";
import { readTime } from "../common/action/time";
import { deviceReference } from "../common/config/reference";
import { PROPERTIES } from "./properties";

const MOST_PROBLEMS_TOLD = 5;

export = action("lh-history", (setup) => {
  const { properties, state } = setup;
  const chosen = deviceReference(setup);
  const { format } = properties.read(PROPERTIES);
  return {
    command: "history",
    checkConfig: () => void chosen?.get(),
    async run({ msg, job }) {
      const deviceNode = chosen?.get();
      job.details.device = deviceNode?.label;
      const query = {
        device: deviceNode && state.devices.historyFilter(deviceNode),
        since: readTime(msg.since, "msg.since"),
        until: readTime(msg.until, "msg.until", "end"),
        commandId: idOf(msg, "commandId"),
        runId: idOf(msg, "runId"),
      };
      const { entries, problems } = await readHistory(state.storage.journal, query, job.signal);
      for (const problem of problems.slice(0, MOST_PROBLEMS_TOLD)) job.warn(problem);
      return { payload: format === "csv" ? await historyCsv(entries) : entries, status: String(entries.length) };
    },
  };
});
