import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";

export = deviceAction("lh-home", PUMP, ({ properties }) => {
  const onlyIfNotHomed = properties.flag("onlyIfNeeded");
  return {
    command: "home",
    effect: "stroke",
    async run({ device, job }) {
      await device.stroke({ name: "home" }, job, { onlyIfNotHomed });
    },
  };
});
