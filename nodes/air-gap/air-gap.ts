import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { texts } from "../common/action/texts";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-air-gap", PUMP, ({ properties }) => {
  const name = `${properties.read(PROPERTIES).which}-air-gap` as const;
  return {
    command: name,
    effect: "stroke",
    async run({ device, job }) {
      const { before, after } = await device.stroke({ name }, job);
      if (after.held === before.held) job.warn(texts.noAirDrawn());
    },
  };
});
