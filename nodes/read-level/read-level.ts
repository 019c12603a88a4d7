import { outputOf } from "../common/action/action";
import { deviceAction, PROBE } from "../common/action/device-action";

export = deviceAction("lh-read-level", PROBE, (properties) => ({
  command: "get-level",
  effect: "read",
  output: outputOf(properties),
  async run({ device, job }) {
    const level = await device.execute(device.commands["get-level"], undefined, job);
    job.details.capacitance = await device.execute(device.commands["get-capacitance"], undefined, job);
    return { payload: level };
  },
}));
