import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-home", PUMP, ({ properties }) => {
  const onlyIfNotHomed = properties.read(PROPERTIES).onlyIfNeeded;
  return {
    command: "home",
    effect: "stroke",
    async run({ device, job, alsoHolds }) {
      await device.stroke({ name: "home" }, job, { onlyIfNotHomed, alsoHolds });
    },
  };
});
