import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import { texts } from "../common/action/texts";
import { DURATION } from "../common/properties";
import { setReservation } from "../common/action/reservations";

export = deviceAction("lh-reserve", PUMP, ({ properties }) => {
  const action = properties.option("action", ["take", "release"]);
  const timeoutS = properties.number("timeout", DURATION) ?? 600;
  return {
    command: action,
    // It sends nothing. The strokes that follow have their own guards.
    effect: action === "take" ? "read" : "shutoff",
    async run({ device, deviceNode, msg, job }) {
      if (action === "take") return setReservation(msg, deviceNode.id, await device.reserve(job, timeoutS));
      // Never a failure, so that a Catch node can release whatever went wrong.
      const wasHeld = await device.release(job).catch(() => false);
      if (!wasHeld) job.warn(texts.noReservation());
      setReservation(msg, deviceNode.id, undefined);
    },
  };
});
