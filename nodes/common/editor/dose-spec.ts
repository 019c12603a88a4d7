import type { DOSE } from "../properties/shared";
import { formRows } from "./form-rows";
import type { Context, NodeSpec } from "./spec";
import { volumeLabel, volumeSchema } from "./volume";

/** Aspirate and dispense differ only in the words that they take for a volume. */
export function doseSpec(properties: typeof DOSE, words?: string[]): NodeSpec {
  const schema = (context: Context): ReturnType<typeof volumeSchema> => ({ ...volumeSchema(context), words });
  return {
    palette: { family: "pump" },
    rows: formRows(properties, { volume: { schema }, speed: { placeholder: "text.liquidsOrPumps" } }),
    label: (context) => volumeLabel(context, schema(context)),
  };
}
