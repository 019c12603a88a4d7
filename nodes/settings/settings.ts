import { checkBackup } from "../../lib/operations/backup";
import { backUp, diff, restore } from "../../lib/operations/settings";
import { deviceAction } from "../common/action/device-action";
import { ANY_DEVICE } from "../common/action/device-types";

export = deviceAction("lh-settings", ANY_DEVICE, ({ properties }) => {
  const action = properties.option("action", ["backup", "diff", "restore"]);
  const save = properties.flag("save");
  return {
    command: action,
    effect: action === "restore" ? "write" : "read",
    async run({ device, msg, job }) {
      if (action === "backup") return { payload: await backUp(device, job) };
      const backup = checkBackup(device, msg.payload);
      // A backup goes back to its own channel, unless the node or the message names one.
      if (job.details.channel === undefined) job.channel = backup.channel ?? job.channel;
      return { payload: await (action === "diff" ? diff(device, backup, job) : restore(device, backup, save, job)) };
    },
  };
});
