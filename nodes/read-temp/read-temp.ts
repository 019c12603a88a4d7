import { optionsFor } from "../../lib/devices/base/device";
import { deviceAction } from "../common/action/device-action";
import { HEATER } from "../common/action/device-types";

export = deviceAction("lh-read-temp", HEATER, ({ properties }) => {
  const readsTarget = properties.option("what", ["measured", "target"]) === "target";
  return {
    command: readsTarget ? "get-target" : "get-temperature",
    effect: "read",
    output: properties.text("output"),
    async run({ device, job }) {
      const options = optionsFor(job);
      return { payload: await (readsTarget ? device.readTarget(options) : device.measure(options)), unit: "°C" };
    },
  };
});
