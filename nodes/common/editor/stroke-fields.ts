import type { Schema } from "../../../lib/protocol/schema";
import { deviceModel, knownModels } from "./devices";
import { allowRetained, NAME, number } from "./fields";
import { device, reference } from "./references";
import type { Context, Field, NodeSpec } from "./spec";
import { typed, typedLabel } from "./typed-field";

export const SPEED = { min: 1, max: 0xffff, step: 1, unit: "µL/s", placeholder: "text.pumpsOwn" };

function volumeSchema({ values }: Context, words?: string[]): Schema {
  const largest = Math.max(0, ...knownModels().map(({ capacity }) => capacity ?? 0));
  return {
    type: "number",
    min: 1,
    max: deviceModel(values)?.capacity ?? (largest || Infinity),
    step: 1,
    unit: "µL",
    words,
  };
}

export function volume(words?: string[]): Field {
  return typed("volume", "tint", { schema: (context) => volumeSchema(context, words) });
}

export function volumeLabel(context: Context, words?: string[]): string {
  return `${context.t("label.palette")} ${typedLabel(context, "volume", volumeSchema(context, words))}`;
}

/** Aspirate and dispense differ only in the words that they take for a volume. */
export function transfer(words?: string[]): NodeSpec {
  return {
    palette: { family: "pump" },
    fields: [
      NAME,
      device("pump"),
      volume(words),
      number("speed", "tachometer", { ...SPEED, placeholder: "text.liquidsOrPumps" }),
      reference("liquid", "flask", "lh-liquid"),
      reference("probe", "line-chart", "lh-device", { kinds: ["probe"], hint: "hint.probe" }),
      allowRetained(),
    ],
    label: (context) => volumeLabel(context, words),
  };
}
