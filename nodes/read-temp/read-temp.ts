import { optionsFor } from "../../lib/devices/base/device";
import { outputOf } from "../common/action/action";
import { deviceAction, HEATER } from "../common/action/device-action";

export = deviceAction("lh-read-temp", HEATER, (properties) => {
  const readsTarget = properties.option("what", ["measured", "target"]) === "target";
  return {
    command: readsTarget ? "get-target" : "get-temperature",
    effect: "read",
    output: outputOf(properties),
    async run({ device, job }) {
      const options = optionsFor(job);
      return { payload: await (readsTarget ? device.readTarget(options) : device.measure(options)), unit: "°C" };
    },
  };
});
