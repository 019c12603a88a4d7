import { formRows } from "../common/editor/form-rows";
import { deviceLacks } from "../common/editor/devices";
import type { NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { fixedSteps, STEPS_ROW } from "./editor/steps-row";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "heater", outputs: 2 },
  rows: formRows(PROPERTIES, {
    device: { problem: ({ values, t }) => (deviceLacks(values, "measurement") ? t("problem.noSensor") : undefined) },
    steps: STEPS_ROW,
    cycles: { icon: "repeat" },
    end: {
      icon: "flag-checkered",
      hint: ({ values, t }) => (valueOf(PROPERTIES, "end", values) === "keep" ? t("hint.keep") : undefined),
    },
    tolerance: { icon: "arrows-v", hint: "hint.tolerance" },
    timeout: { icon: "clock-o", hint: "hint.timeout" },
  }),
  label({ values, t }) {
    const temperatures = fixedSteps(values)?.map(({ temperature }) => temperature);
    const shown =
      temperatures && (temperatures.length > 3 ? [temperatures[0], "…", temperatures.at(-1)] : temperatures);
    const cycles = valueOf(PROPERTIES, "cycles", values) ?? 1;
    const name = shown ? t("label.steps", { steps: shown.join(" → ") }) : t("label.palette");
    return cycles > 1 ? `${name} ×${cycles}` : name;
  },
};
