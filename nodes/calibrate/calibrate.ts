import { calibrate } from "../../lib/operations/calibration";
import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import type { StatusText } from "../common/action/status-texts";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-calibrate", PUMP, ({ properties }) => {
  const options = properties.read(PROPERTIES);
  return {
    command: "calibrate",
    effect: options.write ? "write" : "read",
    // A correction adds to the stored one, so the same weighings must not be written twice.
    mayHaveWritten: ({ details }) => details.points !== undefined,
    async run({ device, msg, job, alsoHolds }) {
      device.noteOtherReservations(job, alsoHolds);
      const payload = await calibrate(device, msg.payload, options, job);
      return { payload, status: payload.written ? ("save, restart" satisfies StatusText) : undefined };
    },
  };
});
