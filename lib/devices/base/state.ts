import type { Command } from "../../commands/command";
import type { Schema } from "../../protocol/schema";
import type { Model } from "./model";

export const GET_STATE = "get-state";

/** The parts of a heater's state, for a model that does not list its own. */
function usualParts({ commands }: Model): Record<string, Schema> {
  const target = commands["get-target"]?.result?.schema;
  const temperature = commands["get-temperature"]?.result?.schema;
  return temperature && target ? { temperature, target, heater: { type: "boolean" } } : { ...(target && { target }) };
}

/** The command `get-state` of a model. It is made of several reads, so it has a schema but no frame of its own. */
export function stateCommand(model: Model): Command<void, object> {
  const noFrame = (): never => {
    throw new TypeError(`${GET_STATE} has no frame; run it with Device.execute`);
  };
  const schema = { type: "record", fields: model.state ?? usualParts(model) } as const;
  return {
    name: GET_STATE,
    summary: "What a dashboard shows, as one object.",
    kind: "read",
    repeatable: true,
    result: { schema, digits: noFrame, read: noFrame, write: noFrame },
  };
}
