import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";

export = deviceAction("lh-read-pressure", PROBE, ({ properties }) => ({
  command: "get-pressure",
  effect: "read",
  output: properties.text("output"),
  run: async ({ device, job }) => ({ payload: await device.execute(device.commands["get-pressure"], undefined, job) }),
}));
