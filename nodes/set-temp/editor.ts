import { isBlank, readNumber } from "../../lib/input/quantity";
import type { NumberSchema } from "../../lib/protocol/schema";
import { channel, hasChannels } from "../common/editor/command-fields";
import { configNode, deviceModel } from "../common/editor/devices";
import { allowRetained, flag, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import { wordOf } from "../common/editor/schema-check";
import type { Context, NodeSpec } from "../common/editor/spec";
import { fixedValue, typed, typedLabel } from "../common/editor/typed-field";
import { attempt, isEnv, isOn } from "../common/editor/values";
import { DURATION } from "../common/properties";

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

function onPidBoard({ values }: Context): boolean {
  return deviceModel(values)?.kind === "pid-board";
}

export const spec: NodeSpec = {
  palette: { family: "heater" },
  fields: [
    NAME,
    device("probe", "pid-board", "temp-meter"),
    channel(hasChannels),
    typed("temperature", "thermometer-half", {
      schema,
      hint(context) {
        const { max } = schema(context);
        return max === Infinity ? "°C" : context.t("hint.limit", { max });
      },
      problem: (context) => (isOff(context) && onPidBoard(context) ? context.t("problem.noOff") : undefined),
    }),
    flag("wait", {
      shown: (context) => !isOff(context),
      problem: (context) => (waits(context) && onPidBoard(context) ? context.t("problem.noWait") : undefined),
    }),
    number("tolerance", "arrows-v", { value: 0.5, min: 0, max: 1000, unit: "°C", difference: true, shown: waits }),
    number("hold", "pause", { value: 0, ...DURATION, min: 0, shown: waits, hint: "hint.hold" }),
    number("timeout", "clock-o", { value: 300, ...DURATION, shown: waits, hint: "hint.timeout" }),
    allowRetained(),
  ],
  label(context) {
    if (isOff(context)) return context.t("label.off");
    const target = typedLabel(context, "temperature", schema(context));
    return context.t(waits(context) ? "label.waits" : "label.sets", { target }).replace(/ ,/, ",");
  },
};
