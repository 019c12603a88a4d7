import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { speedOf } from "../common/action/dose-node";

export = deviceAction("lh-mix", PUMP, ({ properties }) => {
  const cycles = properties.whole("cycles", { min: 1, max: 65535 }) ?? 3;
  const speed = speedOf(properties);
  return {
    command: "mix",
    effect: "stroke",
    input: "volume",
    inputUnit: "µL",
    async run({ device, input, job }) {
      job.details.unit = "µL";
      const value = device.valueFor(device.commands.mix, { volume: input, cycles });
      await device.stroke({ name: "mix", value }, job, { speed });
      return { payload: value.volume, unit: "µL" };
    },
  };
});
