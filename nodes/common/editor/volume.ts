import type { NumberSchema } from "../../../lib/protocol/schema";
import { deviceModel, knownModels } from "./devices";
import type { Context } from "./spec";
import { typedLabel } from "./typed-row";

/** Whole µL up to the capacity of the node's pump, or of the largest pump where the message names it. */
export function volumeSchema({ values }: Context): NumberSchema {
  const largest = Math.max(0, ...knownModels().map(({ capacity }) => capacity ?? 0));
  return { type: "number", min: 1, max: deviceModel(values)?.capacity ?? (largest || Infinity), step: 1, unit: "µL" };
}

/** "aspirate 100 µL" */
export function volumeLabel(context: Context, schema = volumeSchema(context)): string {
  return `${context.t("label.palette")} ${typedLabel(context, "volume", schema)}`;
}
