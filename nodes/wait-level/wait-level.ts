import { waitForLevel } from "../../lib/devices/probe/level";
import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";
import { DURATION } from "../common/properties";

export = deviceAction("lh-wait-level", PROBE, ({ properties }) => {
  const until = properties.option("until", ["entered", "left"]);
  const timeoutS = properties.number("timeout", DURATION) ?? 30;
  return {
    command: "get-level",
    effect: "write",
    async run({ device, job, sendCopy }) {
      await waitForLevel(device, until, timeoutS, job, () => sendCopy(1));
      job.details.level = until;
    },
  };
});
