import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { setReservation } from "../common/action/reservations";
import { texts } from "../common/action/texts";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-reserve", PUMP, ({ node, properties }) => {
  const { action, timeout } = properties.read(PROPERTIES);
  const holder = node.name || node.id;
  return {
    command: action,
    // It sends nothing. The strokes that follow have their own guards.
    effect: action === "take" ? "read" : "shutoff",
    async run({ device, deviceNode: { id }, msg, job, alsoHolds }) {
      if (action === "take") {
        setReservation(msg, id, await device.reserve(job, timeout, { holder, alsoHolds }));
        return { showsReservation: true };
      }
      // Never a failure, so that a Catch node can release whatever went wrong.
      const wasHeld = await device.release(job).catch(() => false);
      if (!wasHeld) job.warn(texts.noReservation());
      setReservation(msg, id, undefined);
      return {};
    },
  };
});
