import { readValue } from "../../lib/input/read-value";
import { LhError } from "../../lib/errors";
import { SIMULATED_EVENTS, type SimulatedEvent } from "../../lib/sim/events";
import { deviceAction } from "../common/action/device-action";
import { ANY_DEVICE } from "../common/action/device-types";
import { texts } from "../common/action/texts";
import { PROPERTIES } from "./properties";

export = deviceAction("lh-simulate", ANY_DEVICE, ({ properties }) => {
  const chosen = properties.read(PROPERTIES).event;
  return {
    command: "simulate",
    effect: "read",
    run({ deviceNode, msg, job }) {
      const { simulated } = deviceNode.current().get();
      if (!simulated) throw new LhError("UNSUPPORTED", texts.notSimulated());
      const event = readValue(
        { type: "choice", options: SIMULATED_EVENTS },
        chosen ?? msg.payload,
        texts.theEvent(),
      ) as SimulatedEvent;
      simulated.trigger(event);
      job.details.event = event;
      return Promise.resolve({ status: event });
    },
  };
});
