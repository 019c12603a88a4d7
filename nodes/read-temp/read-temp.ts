import { optionsFor } from "../../lib/devices/device";
import { outputOf } from "../common/action";
import { deviceAction, HEATER } from "../common/device-action";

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
