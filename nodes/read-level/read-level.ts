import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";

export = deviceAction("lh-read-level", PROBE, ({ properties }) => ({
  command: "get-level",
  effect: "read",
  output: properties.text("output"),
  async run({ device, job }) {
    const level = await device.execute(device.commands["get-level"], undefined, job);
    job.details.capacitance = await device.execute(device.commands["get-capacitance"], undefined, job);
    return { payload: level };
  },
}));
