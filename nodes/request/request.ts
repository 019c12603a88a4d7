import { LhError } from "../../lib/errors";
import { isBlank } from "../../lib/input/quantity";
import { action } from "../common/action/action";
import { onClose } from "../common/register";
import { checkActions, findAction } from "./actions";
import { httpRequestOf, OpenResponses } from "./http";
import { PROPERTIES } from "./properties";
import { noteOf, readBody, readCommand, type RequestNote } from "./read-command";
import { texts } from "./texts";

/** The limits that clients of each kind have been promised. */
const LONGEST_ID = { http: 200, other: 128 };

export = action("lh-request", ({ node, properties, state }) => {
  const { actions: rows, requireId } = properties.read(PROPERTIES);
  const actions = checkActions(rows);
  const openResponses = new OpenResponses();
  onClose(node, () => openResponses.answerAll(texts.interrupted().in(state.language)));
  return {
    command: "request",
    // Nothing waits here, and a stop must get through a flood of commands.
    ownLimit: true,
    run({ msg }) {
      const http = httpRequestOf(msg);
      const fromPath = findAction(actions, http?.pathEnd);
      const rules = { actions, requireId, fromPath, longestId: http ? LONGEST_ID.http : LONGEST_ID.other };
      // What an earlier command left on the message must not pass for this one's.
      delete msg.commandId;
      delete msg.error;
      delete msg.lh;
      const note: RequestNote = (msg.lhRequest = noteOf({}, rules));
      if (http && (!http.isJson || Array.isArray(msg.payload))) {
        note.statusCode = 415;
        throw new LhError("INVALID_INPUT", texts.notJson());
      }

      const body = readBody(msg.payload);
      Object.assign(note, noteOf(body, rules));
      if (note.commandId !== null) msg.commandId = note.commandId;
      const command = readCommand(body, rules);
      if (!isBlank(command.expires)) msg.lhExpires = command.expires;
      msg.payload = command.value;
      if (http?.response) openResponses.add(http.response, msg.commandId);
      return Promise.resolve({ port: actions.indexOf(command.action), status: command.action.name, fill: "green" });
    },
  };
});
