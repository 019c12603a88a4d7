import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-air-gap", PUMP, ({ properties }) => {
  const name = `${properties.read(PROPERTIES).which}-air-gap` as const;
  return {
    command: name,
    effect: "stroke",
    async run({ device, job, alsoHolds }) {
      await device.stroke({ name }, job, { alsoHolds });
    },
  };
});
