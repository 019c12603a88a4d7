import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-read-level", PROBE, ({ properties }) => ({
  command: "get-level",
  effect: "read",
  output: properties.read(PROPERTIES).output,
  async run({ device, job }) {
    const level = await device.execute(device.commands["get-level"], undefined, job);
    job.details.capacitance = await device.execute(device.commands["get-capacitance"], undefined, job);
    return { payload: level };
  },
}));
