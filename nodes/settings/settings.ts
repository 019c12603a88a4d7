import { Pump } from "../../lib/devices/pump/pump";
import { backUp, diff, restore } from "../../lib/operations/settings";
import { deviceAction } from "../common/action/device-action";
import { ANY_DEVICE } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-settings", ANY_DEVICE, ({ properties }) => {
  const { action, save } = properties.read(PROPERTIES);
  return {
    command: action,
    effect: action === "restore" ? "write" : "read",
    async run({ device, msg, job, alsoHolds }) {
      if (device instanceof Pump) device.noteOtherReservations(job, alsoHolds);
      if (action === "backup") return { payload: await backUp(device, job) };
      return {
        payload: await (action === "diff" ? diff(device, msg.payload, job) : restore(device, msg.payload, save, job)),
      };
    },
  };
});
