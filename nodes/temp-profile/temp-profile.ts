import { runProfile } from "../../lib/operations/temperature-profile";
import { deviceAction } from "../common/action/device-action";
import { HEATER } from "../common/action/device-types";
import { isSavedList, PROPERTIES } from "./properties";

const STEP_OUTPUT = 1;

export = deviceAction("lh-temp-profile", HEATER, ({ properties }) => {
  const { steps, cycles, tolerance, timeout, end } = properties.read(PROPERTIES);
  return {
    command: "temp-profile",
    effect: "write",
    input: isSavedList(steps.source) ? { ...steps, type: "json" } : steps,
    async run({ device, input, job, sendCopy }) {
      const options = { steps: input, cycles, tolerance, timeoutS: timeout, end };
      await runProfile(device, options, job, (payload) => sendCopy(STEP_OUTPUT, { payload }));
      return { status: "done" };
    },
  };
});
