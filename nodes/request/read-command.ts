import { LhError } from "../../lib/errors";
import { isBlank, readObject, readWord, refusal } from "../../lib/input/quantity";
import { isLongerThan } from "../../lib/input/text";
import { readTime } from "../common/action/time";
import { findAction, type RemoteAction } from "./actions";
import { texts } from "./texts";

const LARGEST_BODY = 1024 * 1024;
const LONGEST_ECHO = 32;

export type Body = Record<string, unknown>;

/** `msg.lhRequest`: what an answer repeats of its command. A part that could not be read is null. */
export interface RequestNote {
  commandId: string | number | null;
  action: string | null;
  /** The HTTP status of a refusal, where its code does not say it. */
  statusCode?: number;
}

export interface CommandRules {
  actions: RemoteAction[];
  requireId: boolean;
  longestId: number;
  /** The action that the path of an HTTP request names. */
  fromPath?: RemoteAction;
}

/** A sound command. */
export interface RemoteCommand {
  action: RemoteAction;
  value: unknown;
  /** As the client gave it. */
  expires: unknown;
}

/** The object in a payload that is one, or is JSON as text or a Buffer. */
export function readBody(payload: unknown): Body {
  if (isLongerThan(LARGEST_BODY, payload)) throw new LhError("INVALID_INPUT", texts.tooLarge());
  return readObject(payload, texts.theCommand());
}

/** JSON rounds a longer number, so two ids would become one and the second dose would be left out. */
function soundId(id: unknown, longest: number): RequestNote["commandId"] {
  if (typeof id === "number") return Math.abs(id) <= Number.MAX_SAFE_INTEGER ? id : null;
  return typeof id === "string" && id.length <= longest && !isBlank(id) ? id : null;
}

function actionOf(body: Body, { actions, fromPath }: CommandRules): RemoteAction | undefined {
  return fromPath ?? findAction(actions, body.action);
}

/** It never throws, so that the refusal of a command can name it. */
export function noteOf(body: Body, rules: CommandRules): RequestNote {
  const asGiven = typeof body.action === "string" ? body.action.slice(0, LONGEST_ECHO) : null;
  return { commandId: soundId(body.commandId, rules.longestId), action: actionOf(body, rules)?.name ?? asGiven };
}

/** Checks a command. It may be past `expires`: only the node that acts knows whether it has run before. */
export function readCommand(body: Body, rules: CommandRules): RemoteCommand {
  const { actions, requireId, longestId } = rules;
  const { commandId, expires } = body;
  const action = actionOf(body, rules);
  if (!action) throw refusal(body.action, "action", texts.giveAction({ names: actions.map(({ name }) => name) }));
  const { name, field } = action;
  const value = field && Object.hasOwn(body, field) ? body[field] : undefined;
  if (readWord(name) === "stop") return { action, value, expires: undefined };

  const inBody = findAction(actions, body.action) ?? action;
  if (inBody !== action) throw new LhError("INVALID_INPUT", texts.otherThanPath({ path: name, body: inBody.name }));
  if (soundId(commandId, longestId) === null && (requireId || !isBlank(commandId))) {
    throw refusal(commandId, "commandId", texts.giveId({ longest: longestId }));
  }
  if (field && isBlank(value)) throw refusal(value, field, texts.needsField({ action: name }));
  // Switching a heater off ignores the time, so a bad one must not keep the heater on.
  if (readWord(value) !== "off") readTime(expires, "expires");
  return { action, value, expires };
}
