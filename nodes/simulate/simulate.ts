import { readValue } from "../../lib/input/read-value";
import { LhError } from "../../lib/errors";
import { SIMULATED_EVENTS, type SimulatedEvent } from "../../lib/sim/events";
import { ANY_DEVICE, deviceAction } from "../common/action/device-action";

export = deviceAction("lh-simulate", ANY_DEVICE, (properties) => {
  const chosen = properties.optionalChoice("event", SIMULATED_EVENTS);
  return {
    command: "simulate",
    effect: "read",
    run({ deviceNode, msg, job }) {
      const deployed = deviceNode.held.get();
      if (!deployed.simulate) throw new LhError("UNSUPPORTED", "only a device on a simulated bus can play an event.");
      const event = readValue(
        { type: "choice", options: SIMULATED_EVENTS },
        chosen ?? msg.payload,
        "the event",
      ) as SimulatedEvent;
      deployed.simulate(event);
      job.details.event = event;
      return Promise.resolve({ status: event });
    },
  };
});
