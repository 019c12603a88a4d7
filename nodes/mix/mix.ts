import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-mix", PUMP, ({ properties }) => {
  const { volume, cycles, speed } = properties.read(PROPERTIES);
  return {
    command: "mix",
    effect: "stroke",
    input: volume,
    inputUnit: "µL",
    async run({ device, input, job, alsoHolds }) {
      job.details.unit = "µL";
      const value = device.valueFor(device.commands.mix, { volume: input, cycles });
      await device.stroke({ name: "mix", value }, job, { speed, alsoHolds });
      return { payload: value.volume, unit: "µL" };
    },
  };
});
