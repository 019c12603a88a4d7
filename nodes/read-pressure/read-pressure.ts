import { outputOf } from "../common/action/action";
import { deviceAction, PROBE } from "../common/action/device-action";

export = deviceAction("lh-read-pressure", PROBE, (properties) => ({
  command: "get-pressure",
  effect: "read",
  output: outputOf(properties),
  run: async ({ device, job }) => ({ payload: await device.execute(device.commands["get-pressure"], undefined, job) }),
}));
