import type { NumberSchema } from "../../lib/protocol/schema";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { volumeLabel } from "../common/editor/volume";
import { TECHNIQUE_ROWS } from "./editor/technique-rows";
import { PROPERTIES } from "./properties";

/** The pump's capacity is no limit here. */
const VOLUME: NumberSchema = { type: "number", min: 1, max: Infinity, step: 1, unit: "µL" };

export const spec: NodeSpec = {
  palette: { family: "pump", outputs: 2 },
  rows: formRows(PROPERTIES, {
    volume: { schema: () => VOLUME, hint: "hint.volume" },
    repeat: { icon: "repeat", hint: "hint.repeat" },
    ...TECHNIQUE_ROWS,
  }),
  label(context) {
    const repeat = valueOf(PROPERTIES, "repeat", context.values) ?? 1;
    return volumeLabel(context, VOLUME).trim() + (repeat > 1 ? ` ×${repeat}` : "");
  },
};
