import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-read-volume", PUMP, ({ properties }) => ({
  command: "get-volume",
  effect: "read",
  output: properties.read(PROPERTIES).output,
  async run({ device, job }) {
    // The status first: if it says idle, the volume is that of a plunger at rest.
    job.details.status = await device.execute(device.commands["get-status"], undefined, job);
    const { held, free } = await device.execute(device.commands["get-volume"], undefined, job);
    Object.assign(job.details, { held, free });
    return { payload: held, unit: "µL" };
  },
}));
