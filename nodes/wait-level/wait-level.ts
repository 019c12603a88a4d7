import { waitForLevel } from "../../lib/devices/probe/level";
import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-wait-level", PROBE, ({ properties }) => {
  const { until, timeout } = properties.read(PROPERTIES);
  return {
    command: "get-level",
    effect: "write",
    async run({ device, job, sendCopy }) {
      await waitForLevel(device, until, timeout, job, () => sendCopy(1));
      job.details.level = until;
    },
  };
});
