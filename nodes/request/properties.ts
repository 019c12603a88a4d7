import { NAME } from "../common/properties/shared";
import { table } from "../common/properties/table";

const MOST_ACTIONS = 32;

export const PROPERTIES = table({
  ...NAME,
  actions: {
    type: "list",
    required: true,
    maxItems: MOST_ACTIONS,
    item: { type: "record", fields: { name: { type: "text" }, field: { type: "text" } }, optional: ["field"] },
  },
  requireId: { type: "flag", default: true },
  // Node-RED's editor needs the number of outputs saved. The runtime counts the actions.
  outputs: { type: "whole", min: 0, max: MOST_ACTIONS, lazy: true },
});
