import { action } from "../common/action/action";
import { isRecord } from "../common/action/message";
import { failureOf, statusCodeOf } from "./failure";

export = action("lh-reply", ({ state }) => ({
  keepsDetails: true,
  ownLimit: true,
  run({ msg }) {
    const request = isRecord(msg.lhRequest) ? msg.lhRequest : { commandId: msg.commandId };
    const command = { commandId: request.commandId ?? null, action: request.action ?? null };
    // An MQTT Out node would retain the answer to a retained command.
    delete msg.retain;
    if (!msg.error) {
      msg.statusCode = 200;
      return Promise.resolve({ payload: { ...command, result: msg.payload === undefined ? "done" : msg.payload } });
    }
    const failure = failureOf(msg, state.language);
    msg.statusCode = request.statusCode ?? statusCodeOf(failure.code);
    return Promise.resolve({ payload: { ...command, ...failure }, port: 1, status: failure.code });
  },
}));
