import { isBlank, readNumber } from "../../lib/input/quantity";
import type { NumberSchema } from "../../lib/protocol/schema";
import { configNode, deviceLacks, deviceModel } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import { wordOf } from "../common/editor/schema-check";
import type { Context, NodeSpec } from "../common/editor/spec";
import { fixedValue, typedLabel } from "../common/editor/typed-row";
import { attempt, isEnv, isOn } from "../common/editor/values";
import { PROPERTIES } from "./properties";

const ABSOLUTE_ZERO = -273.15;

function schema({ values }: Context): NumberSchema {
  const limit = configNode(values.device)?.maxTemp;
  const max = isBlank(limit) ? deviceModel(values)?.maxTemp : attempt(() => readNumber(limit, "", "°C"));
  return { type: "number", min: ABSOLUTE_ZERO, max: max ?? Infinity, unit: "°C", words: ["off"] };
}

function isOff(context: Context): boolean {
  return wordOf(schema(context), fixedValue(context.values, "temperature")) !== undefined;
}

function waits(context: Context): boolean {
  return !isOff(context) && (isOn(context.values.wait) || isEnv(context.values.wait));
}

export const spec: NodeSpec = {
  palette: { family: "heater" },
  rows: formRows(PROPERTIES, {
    temperature: {
      icon: "thermometer-half",
      schema,
      hint(context) {
        const { max } = schema(context);
        return max === Infinity ? "°C" : context.t("hint.limit", { max });
      },
      problem: (context) =>
        isOff(context) && deviceLacks(context.values, "off-switch") ? context.t("problem.noOff") : undefined,
    },
    wait: {
      shown: (context) => !isOff(context),
      problem: (context) =>
        waits(context) && deviceLacks(context.values, "measurement") ? context.t("problem.noWait") : undefined,
    },
    tolerance: { icon: "arrows-v", shown: waits },
    hold: { icon: "pause", shown: waits, hint: "hint.hold" },
    timeout: { icon: "clock-o", shown: waits, hint: "hint.timeout" },
  }),
  label(context) {
    if (isOff(context)) return context.t("label.off");
    const target = typedLabel(context, "temperature", schema(context));
    return context.t(waits(context) ? "label.waits" : "label.sets", { target }).replace(/ ,/, ",");
  },
};
