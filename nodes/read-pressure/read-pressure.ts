import { deviceAction } from "../common/action/device-action";
import { PROBE } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-read-pressure", PROBE, ({ properties }) => ({
  command: "get-pressure",
  effect: "read",
  output: properties.read(PROPERTIES).output,
  run: async ({ device, job }) => ({ payload: await device.execute(device.commands["get-pressure"], undefined, job) }),
}));
