import { LhError } from "../../lib/errors";
import { readWord, show } from "../../lib/input/quantity";
import { texts as propertyTexts } from "../common/properties/texts";
import { texts } from "./texts";

/** A row of the property `actions`. `field` is the part of the command that becomes the payload. */
export interface RemoteAction {
  name: string;
  field?: string;
}

/** Refuses a list in which a command could not tell its output. */
export function checkActions(rows: unknown[]): RemoteAction[] {
  const actions = (rows as RemoteAction[]).map(({ name, field }) => ({ name: name.trim(), field: field?.trim() }));
  if (actions.length === 0) throw new LhError("CONFIG", propertyTexts.empty({ name: "actions" }));
  const bad = actions.find((action) => findAction(actions, action.name) !== action);
  if (bad) throw new LhError("CONFIG", texts.badActionName({ name: show(bad.name) }));
  return actions;
}

/** The action of this name, in any case. */
export function findAction(actions: RemoteAction[], name: unknown): RemoteAction | undefined {
  const word = readWord(name);
  return word ? actions.find((action) => readWord(action.name) === word) : undefined;
}
