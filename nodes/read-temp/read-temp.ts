import { optionsFor } from "../../lib/devices/base/device";
import { deviceAction } from "../common/action/device-action";
import { HEATER } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-read-temp", HEATER, ({ properties }) => {
  const { what, output } = properties.read(PROPERTIES);
  const readsTarget = what === "target";
  return {
    command: readsTarget ? "get-target" : "get-temperature",
    effect: "read",
    output,
    async run({ device, job }) {
      const options = optionsFor(job);
      return { payload: await (readsTarget ? device.readTarget(options) : device.measure(options)), unit: "°C" };
    },
  };
});
